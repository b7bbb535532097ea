(** * The kernel, as the JSON that print_python.py prints *)

From Coq Require Import Extraction NArith QArith ZArith List.
From Spoqpn Require Import Semantics Surds Paulis Controlled Quantities Accounts Refusals Natives Kernel.

Definition explain m q c (e : evidence) := refusal m q c (graph e).

(** Calls are slow in Python. *)
Extraction Inline fst snd negb Z.b2z Z.to_pos Qopp digit is_true Lists.get Lists.group is_zero qzero reduced.
Extraction Inline single sxor negative has_x has_z leading.

Extraction "kernel.json" Kernel.check explain.
