(** * Adding up the ledger

    Each Ω that a claim speaks of is the sum of some rows: those of a side, of a condition, or of a joint value. *)

From Coq Require Import Bool Reals List.
From Spoqpn Require Import Semantics Lists Sums Surds Ledger Control Pomsets Paulis.
From Spoqpn Require Import Words Positivity Measurements Figures.
Import ListNotations.
Open Scope R_scope.

Definition same_value : list Z -> list Z -> bool := list_eqb Z.eqb.
Fixpoint all_different (values : list (list Z)) : bool :=
  match values with [] => true | z :: values => negb (existsb (same_value z) values) && all_different values end.

Definition added_up (select : ending -> bool) (rows : list row) : numbers :=
  nsum readings (filter (fun r => select (row_ending r)) rows).
Definition sides_of (rows : list row) : numbers * numbers :=
  (added_up is_secret rows, added_up (fun e => negb (is_secret e)) rows).

Definition check_share (rows : list row) '((k, b) : nat * bounds) : bool :=
  let weight select := first_number (added_up (fun e => select (nth k (conditions e) (false, false))) rows) in
  let whole := weight snd in
  is_positive whole && inside b (ratio (weight (fun '(holds, given) => holds && given)) whole).

Definition by_value (values : list (list Z)) (rows : list row) : list numbers :=
  map (fun z => added_up (fun e => same_value (joint_value e) z) rows) values.

Lemma same_value_eq z z' : same_value z z' = true <-> z = z'.
Proof.
  split; [apply list_eqb_eq; intros; now apply Z.eqb_eq|]. intros <-. unfold same_value.
  induction z; simpl; now rewrite ?Z.eqb_refl.
Qed.

Lemma among_values z values : existsb (same_value z) values = true <-> In z values.
Proof. rewrite existsb_exists. setoid_rewrite same_value_eq. split; [now intros (? & ? & ->)|eauto]. Qed.

Lemma all_different_sound values : all_different values = true -> NoDup values.
Proof.
  induction values; constructor; apply andb_true_iff in H as [new%negb_true_iff ?]; auto.
  rewrite <- among_values. congruence.
Qed.

Lemma Forall2_positions {A B} (P : A -> B -> Prop) (l : list A) (f : nat -> B) :
  (forall i a, nth_error l i = Some a -> P a (f i)) -> Forall2 P l (map f (seq 0 (length l))).
Proof.
  revert f. induction l as [|a l IH]; intros f each; simpl; constructor; [now apply each|].
  rewrite <- seq_shift, map_map. apply IH. intros i. apply (each (S i)).
Qed.

(** ** Sums of rows are Ω *)

Section Rows.
Variables (m : model) (q : question) (ds : list diagram) (rows : list row).
Hypothesis ledger : accounts m q ds rows.
Hypothesis different : ForallOrdPairs (fun d d' => ~ isomorphic (drawn d) (drawn d')) ds.

Lemma Omega_of_rows chosen select : (forall r c, describes m q ds r c -> chosen c <-> select r = true) ->
  Omega m q chosen (view_of (nsum readings (filter select rows))).
Proof.
  intros H. apply (rows_add_up _ _ _ _ ledger _ select); [auto|]. intros i P <-%position_of_word. apply number_sum.
Qed.

Lemma Omega_of_endings chosen select : (forall c, chosen c <-> select (ending_of m q c) = true) ->
  Omega m q chosen (view_of (added_up select rows)).
Proof. intros H. apply Omega_of_rows. now intros r c [<- _]. Qed.

Lemma one_position i j d d' : nth_error ds i = Some d -> nth_error ds j = Some d' ->
  isomorphic (drawn d) (drawn d') -> i = j.
Proof.
  clear ledger. revert i j. elim different; [|intros e l others _ IH]; intros [|i] [|j]; try easy; simpl.
  all: rewrite Forall_forall in others.
  - now intros [= ->] H%nth_error_In%others.
  - now intros H%nth_error_In%others [= ->] ?%isomorphic_sym.
  - intros. f_equal. auto.
Qed.

Lemma Omega_of_group i d property select : nth_error ds i = Some d ->
  (forall c, property c <-> select (ending_of m q c) = true) ->
  Omega m q (fun c => shows m q d c /\ property c) (view_of (added_up select (group (group_by shown rows) i))).
Proof.
  intros D H. unfold added_up. rewrite group_group_by.
  replace (filter _ (filter _ rows)) with (filter (fun r => (shown r =? i)%nat && select (row_ending r)) rows).
  2: { clear. induction rows as [|r l IH]; simpl; [easy|]. destruct (shown r =? i)%nat; simpl; now rewrite IH. }
  apply Omega_of_rows. intros r c (<- & d' & D' & shows'). rewrite andb_true_iff, Nat.eqb_eq, H.
  apply and_iff_compat_r. split; [|congruence]. intros ?. apply (one_position _ _ _ _ D' D).
  eapply isomorphic_trans; [apply isomorphic_sym|]; eassumption.
Qed.

Lemma groups_are_physical select g : fit (qubits m) (held_qubits (attacker m)) = true ->
  In g (map (group (group_by shown rows)) (seq 0 (length ds))) -> physical m (added_up select g).
Proof.
  intros fitting (i & <- & [_ I%nth_error_Some]%in_seq)%in_map_iff. destruct (nth_error ds i) as [d|] eqn:D; [|easy].
  eapply (Omega_positive m q fitting), (Omega_of_group _ _ _ _ D). intros c. apply iff_refl.
Qed.

Definition are_sides (d : diagram) (s : numbers * numbers) : Prop :=
  Omega m q (fun c => shows m q d c /\ satisfies m (secret m) c) (view_of (fst s)) /\
  Omega m q (fun c => shows m q d c /\ ~ satisfies m (secret m) c) (view_of (snd s)).

Lemma sides_of_groups : Forall2 are_sides ds (map sides_of (map (group (group_by shown rows)) (seq 0 (length ds)))).
Proof.
  rewrite map_map. apply Forall2_positions. intros i d D. split; apply (Omega_of_group _ _ _ _ D); [easy|].
  intros c. unfold satisfies. simpl. now rewrite negb_true_iff, not_true_iff_false.
Qed.

Lemma check_share_sound k p b : nth_error (probabilities q) k = Some p ->
  check_share rows (k, b) = true -> share_is m q p b.
Proof.
  destruct p as [e given]. intros E [positive%is_positive_sound near]%andb_true_iff.
  apply (inside_sound _ _ (contains_ratio _ _ positive)) in near. rewrite <- !(trace_view_of m) in *.
  do 2 eexists. refine (conj _ (conj _ (conj positive near))); apply Omega_of_endings; intros c; simpl.
  all: rewrite (nth_error_nth _ _ _ (map_nth_error _ _ _ E)); now rewrite ?andb_true_iff.
Qed.

Lemma identified_sound values b : all_different values = true ->
  forallb (fun r => existsb (same_value (joint_value (row_ending r))) values) rows = true ->
  guessing m (length values)
    (map (map view_of) (map (by_value values) (map (group (group_by shown rows)) (seq 0 (length ds))))) b ->
  identified_is m q ds b.
Proof.
  intros ?%all_different_sound listed guessed. exists values. eexists.
  refine (conj _ (conj _ (conj _ guessed))); [easy|..].
  - intros run c runs counted. destruct (every_run_has_a_row _ _ _ _ ledger _ _ runs counted) as (r & R & E & _).
    apply (forallb_in _ _ _ listed), among_values in R. now rewrite <- E in R.
  - rewrite !map_map. apply Forall2_positions. intros i d D. clear - D ledger different.
    induction values; constructor; [|easy]. apply (Omega_of_group _ _ _ _ D). intros c. now rewrite same_value_eq.
Qed.
End Rows.
