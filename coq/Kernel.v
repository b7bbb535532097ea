(** * The kernel, and its theorem *)

From Coq Require Import List.
From Spoqpn Require Import Semantics Accounts Claims.

Record evidence := { graph : graph_evidence; figures : claims_evidence }.

Definition check (m : model) (q : question) (c : claims) (e : evidence) : bool :=
  match check_graph m q (map observed (findings c)) (graph e) with
  | Some rows => check_claims m q c rows (figures e)
  | None => false
  end.

(** Whatever the evidence, claims that the kernel accepts are true by the definition in Semantics.v. *)
Theorem check_sound m q c e : check m q c e = true -> truthful m q c.
Proof.
  unfold check. destruct (check_graph _ _ _ _) as [rows|] eqn:checked; [|easy].
  intros H. apply (check_claims_sound _ _ _ _ _ H), (check_graph_sound _ _ _ _ _ checked).
Qed.
