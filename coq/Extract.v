(** * The kernel, as the JSON that print_python.py prints *)

From Coq Require Import Extraction NArith QArith ZArith List.
From Spoqpn Require Import Semantics Lists Surds Paulis Controlled Quantities Accounts Claims Refusals Natives.

Record evidence := { graph : graph_evidence; figures : claims_evidence }.
Definition check_all (m : model) (q : question) (c : claims) (e : evidence) : bool :=
  match check_graph m q (map observed (findings c)) (graph e) with
  | Some rows => check_claims m q c rows (figures e) | None => false end.

Definition explain m q c (e : evidence) := refusal m q c (graph e).

(** Calls are slow in Python. *)
Extraction Inline fst snd negb Z.b2z Z.to_pos Qopp digit is_true get group is_zero qzero reduced.
Extraction Inline single sxor negative has_x has_z leading.

Extraction "kernel.json" check_all explain.
