(** * Observations as the kernel holds them

    A table gives each event its label and its past, the set of all earlier events. An observation is a set of these
    events that has the past of each. Many observations can share one table. *)

From Coq Require Import Arith Ascii Bool Lia NArith Permutation String List.
From Spoqpn Require Import Semantics Lists Pomsets.
Import ListNotations.
Open Scope nat_scope.

Record event := { event_label : string; event_past : N }.

Definition event_at (es : table event) (e : nat) : event :=
  match get es e with Some found => found | None => {| event_label := ""; event_past := 0 |} end.

Definition pomset_of (es : table event) (s : N) : pomset := {|
  label_at e := if digit s e then event_label (event_at es e) else ""%string;
  precedes e e' := digit (event_past (event_at es e')) e = true |}.

Record presents (es : table event) (s : N) (o : pomset) : Prop := {
  all_labelled : forall e, digit s e = true -> event_label (event_at es e) <> ""%string;
  has_pasts : forall e e', digit s e' = true -> digit (event_past (event_at es e')) e = true -> digit s e = true;
  presented : isomorphic o (pomset_of es s) }.

Lemma presents_events es s o e : presents es s o -> is_event (pomset_of es s) e <-> digit s e = true.
Proof. intros [labelled _ _]. unfold is_event. cbn. specialize (labelled e). destruct (digit s e); intuition easy. Qed.

Lemma embedded_label es s o es' s' f g e : presents es s o -> embedding (pomset_of es s) (pomset_of es' s') f g ->
  digit s e = true -> event_label (event_at es' (f e)) = event_label (event_at es e).
Proof.
  intros H E listed. pose proof (all_labelled _ _ _ H _ listed).
  generalize (keeps_labels _ _ _ _ E e (proj2 (presents_events _ _ _ _ H) listed)). cbn. rewrite listed.
  destruct (digit s' (f e)); congruence.
Qed.

(** ** The members of a set, from the largest down *)

Fixpoint members_within (fuel : nat) (s : N) : list nat :=
  match fuel with
  | S fuel => if (s =? 0)%N then [] else let e := N.log2 s in N.to_nat e :: members_within fuel (N.clearbit s e)
  | O => []
  end.
Definition members (s : N) : list nat := members_within (S (N.to_nat (N.log2 s))) s.

Lemma digit_bound s e : digit s e = true -> e <= N.to_nat (N.log2 s).
Proof. intros H. apply Nat.nlt_ge. intros above. unfold digit in H. now rewrite N.bits_above_log2 in H by lia. Qed.

Lemma members_within_spec fuel : forall s, (forall e, digit s e = true -> e < fuel) ->
  NoDup (members_within fuel s) /\ forall e, In e (members_within fuel s) <-> digit s e = true.
Proof.
  induction fuel as [|fuel IH]; intros s small; cbn [members_within].
  { split; [constructor|]. split; [easy|]. now intros ?%small. }
  destruct (N.eqb_spec s 0) as [->|inhabited]; [split; [constructor|]; intros e; now rewrite digit_0|].
  apply N.bit_log2 in inhabited. rewrite <- (N2Nat.id (N.log2 s)) in inhabited |- *. rewrite Nat2N.id.
  pose proof (digit_bound s) as largest. set (top := N.to_nat (N.log2 s)) in *.
  destruct (IH (N.clearbit s (N.of_nat top))) as [once listed].
  { intros e. rewrite digit_clearbit, andb_true_iff, negb_true_iff, Nat.eqb_neq. intros [?%largest ?].
    apply small in inhabited. lia. }
  split.
  - constructor; [|easy]. now rewrite listed, digit_clearbit, Nat.eqb_refl, andb_false_r.
  - intros e. simpl. rewrite listed, digit_clearbit, andb_true_iff.
    destruct (Nat.eqb_spec e top) as [->|]; intuition congruence.
Qed.

Lemma members_once s : NoDup (members s).
Proof. apply members_within_spec. intros e ?%digit_bound. lia. Qed.

Lemma in_members s e : In e (members s) <-> digit s e = true.
Proof. apply members_within_spec. intros ? ?%digit_bound. lia. Qed.

(** ** Hashes

    They only tell things apart: no proof depends on their values. *)

Definition scramble (x : N) : N :=
  let prime := 2305843009213693951%N in
  let y := ((x + 1) * 1181783497276652981 mod prime)%N in
  (y * N.lxor y (N.shiftr y 29) mod prime)%N.

Fixpoint hash_text (s : string) : N :=
  match s with EmptyString => 0%N | String c rest => scramble (256 * hash_text rest + N_of_ascii c) end.

Definition total {A} (f : A -> N) (l : list A) : N := fold_right (fun a t => (f a + t)%N) 0%N l.

Lemma total_map {A B} (f : B -> N) (g : A -> B) l : total f (map g l) = total (fun a => f (g a)) l.
Proof. induction l; simpl; congruence. Qed.

Lemma total_ext {A} (f g : A -> N) l : (forall a, In a l -> f a = g a) -> total f l = total g l.
Proof. induction l; simpl; intros H; f_equal; auto. Qed.

Lemma total_permutation {A} (f : A -> N) l l' : Permutation l l' -> total f l = total f l'.
Proof. induction 1; simpl; lia. Qed.
