(** * The ledger: where the two halves of the kernel meet

    From the graph, one half proves a ledger: a row for each node that counts. From the ledger alone, the other half
    proves the claims. *)

From Coq Require Import Reals List.
From Spoqpn Require Import Semantics.
Import ListNotations.
Open Scope R_scope.

(** All that the claims ask about the end of a run, besides its observation. *)
Record ending := { is_secret : bool; conditions : list (bool * bool); joint_value : list Z }.

(** [shown] is the position of a claimed observation, and [readings] has a number for each of the attacker's words. *)
Record row := { shown : nat; row_ending : ending; readings : list surd }.

Section Ledger.
Variables (m : model) (q : question).

Definition ending_of (c : snapshot) : ending := {|
  is_secret := holds (fact_value m c) (secret m);
  conditions := map (fun '(e, given) => (holds (fact_value m c) e, holds (fact_value m c) given)) (probabilities q);
  joint_value := map (store c) (identify q) |}.

Definition describes (ds : list diagram) (r : row) (c : snapshot) : Prop :=
  ending_of c = row_ending r /\ exists d, nth_error ds (shown r) = Some d /\ shows m q d c.

(** Whatever counts has a row, and any Ω that can be told from the rows is the sum of the rows that it selects. *)
Record accounts (ds : list diagram) (rows : list row) : Prop := {
  every_run_has_a_row : forall run c, after m q run = Some c -> counts m q c -> exists r, In r rows /\ describes ds r c;
  rows_add_up : forall (chosen : snapshot -> Prop) (select : row -> bool) (v : view),
    (forall r c, In r rows -> describes ds r c -> chosen c <-> select r = true) ->
    (forall i P, nth_error (words m) i = Some P ->
      v P = sum (fun r => real (nth i (readings r) [])) (filter select rows)) ->
    Omega m q chosen v }.
End Ledger.
