(** * Lists, tables and sets as the kernel computes with them *)

From Coq Require Import Arith Bool FMapPositive Lia NArith List.
From Spoqpn Require Import Semantics.
Import ListNotations.
Open Scope nat_scope.

(** ** Computations that may fail *)

Notation "'do' x <- e ; f" := (match e with Some x => f | None => None end)
  (at level 200, x pattern, e at level 100, f at level 200).
Notation "'check' b ; f" := (if b then f else None) (at level 200, b at level 100, f at level 200).

(** Splits a hypothesis that a chain of [do] and [check] succeeded. *)
Ltac succeeded H :=
  repeat match type of H with
  | match ?e with _ => _ end = Some _ => let E := fresh "E" in destruct e eqn:E; try discriminate H
  end.

Fixpoint map_all {A B} (f : A -> option B) (l : list A) : option (list B) :=
  match l with [] => Some [] | a :: l => do b <- f a; do rest <- map_all f l; Some (b :: rest) end.

Lemma map_all_Forall2 {A B} (f : A -> option B) l : forall l',
  map_all f l = Some l' -> Forall2 (fun a b => f a = Some b) l l'.
Proof. induction l; simpl; intros l' H; succeeded H; inversion H; auto. Qed.

(** ** Lists *)

Lemma Forall2_in_left {A B} (P : A -> B -> Prop) l l' a : Forall2 P l l' -> In a l -> exists b, In b l' /\ P a b.
Proof. induction 1 as [|? ? ? ? ? ? IH]; simpl; [easy|]. intros [->|(b & ? & ?)%IH]; eauto. Qed.

Lemma Forall2_in_right {A B} (P : A -> B -> Prop) l l' b : Forall2 P l l' -> In b l' -> exists a, In a l /\ P a b.
Proof. induction 1 as [|? ? ? ? ? ? IH]; simpl; [easy|]. intros [->|(a & ? & ?)%IH]; eauto. Qed.

Lemma Forall2_nth_error {A B} (P : A -> B -> Prop) l l' : Forall2 P l l' ->
  forall i a, nth_error l i = Some a -> exists b, nth_error l' i = Some b /\ P a b.
Proof. induction 1; intros [|i] a E; simpl in *; try inversion E; subst; eauto. Qed.

Lemma Forall2_nth_error_right {A B} (P : A -> B -> Prop) l l' : Forall2 P l l' ->
  forall i b, nth_error l' i = Some b -> exists a, nth_error l i = Some a /\ P a b.
Proof. induction 1; intros [|i] b E; simpl in *; try inversion E; subst; eauto. Qed.

Lemma Forall2_strengthen {A B} (P Q : A -> B -> Prop) l l' :
  Forall2 P l l' -> (forall a b, In a l -> P a b -> Q a b) -> Forall2 Q l l'.
Proof. induction 1; constructor; auto with datatypes. Qed.

Lemma filter_map {A B} (test : B -> bool) (f : A -> B) l :
  filter test (map f l) = map f (filter (fun a => test (f a)) l).
Proof. induction l as [|a l IH]; simpl; [|rewrite IH; destruct (test (f a))]; easy. Qed.

Lemma Forall2_length {A B} (P : A -> B -> Prop) l l' : Forall2 P l l' -> length l = length l'.
Proof. induction 1; simpl; congruence. Qed.

Lemma Forall2_combine {A B} (P : A -> B -> Prop) l l' a b : Forall2 P l l' -> In (a, b) (combine l l') -> P a b.
Proof. induction 1; simpl; [easy|]. intros [[= <- <-]|]; auto. Qed.

Lemma in_combine_nth {A B} (l : list A) : forall (l' : list B) k a b,
  nth_error l k = Some a -> nth_error l' k = Some b -> In (a, b) (combine l l').
Proof. induction l; intros [|y l'] [|k] x z; simpl; try easy; [left; congruence|eauto]. Qed.

Lemma forallb_in {A} (f : A -> bool) l a : forallb f l = true -> In a l -> f a = true.
Proof. rewrite forallb_forall. auto. Qed.

Lemma member_in i l : member i l = true <-> In i l.
Proof.
  unfold member. rewrite existsb_exists. split; [now intros (j & ? & ->%Nat.eqb_eq)|].
  exists i. now rewrite Nat.eqb_refl.
Qed.

Lemma in_numbered {A} (l : list A) i a : In (i, a) (numbered l) <-> nth_error l i = Some a.
Proof.
  enough (forall k, In (i, a) (combine (seq k (length l)) l) <-> k <= i /\ nth_error l (i - k) = Some a) as H.
  { unfold numbered. rewrite H, Nat.sub_0_r. intuition lia. }
  induction l as [|b l IH]; intros k; simpl; [destruct (i - k); easy|]. rewrite IH.
  destruct (i - k) as [|j] eqn:E; simpl; [|replace (i - S k) with j by lia].
  all: split; [intros [[= ? ?]|[? ?]]|intros [? H]]; try lia; try (split; [lia|congruence]).
  - left. f_equal; [lia|congruence].
  - right. split; [lia|easy].
Qed.

Lemma nth_error_numbered {A} (l : list A) i : nth_error (numbered l) i = option_map (pair i) (nth_error l i).
Proof.
  change (pair i) with (@pair nat A (0 + i)). unfold numbered. generalize 0. revert i.
  induction l as [|a l IH]; intros [|i] k; simpl; rewrite ?IH, ?Nat.add_0_r, ?Nat.add_succ_r; easy.
Qed.

Lemma numbers_of_numbered {A} (l : list A) : map fst (numbered l) = seq 0 (length l).
Proof. unfold numbered. generalize 0. induction l; simpl; intros; congruence. Qed.

(** ** Tables: lists with quick access by position *)

Definition table (A : Type) := PositiveMap.t A.
Definition get {A} (t : table A) (i : nat) : option A := PositiveMap.find (Pos.of_succ_nat i) t.
Definition put {A} (t : table A) (i : nat) (a : A) : table A := PositiveMap.add (Pos.of_succ_nat i) a t.

Lemma get_put {A} (t : table A) i j a : get (put t i a) j = if i =? j then Some a else get t j.
Proof.
  unfold get, put. destruct (Nat.eqb_spec i j) as [->|]; [apply PositiveMap.gss|apply PositiveMap.gso; lia].
Qed.

Lemma get_empty {A} i : get (PositiveMap.empty A) i = None.
Proof. apply PositiveMap.gempty. Qed.

Fixpoint table_from {A} (first : nat) (l : list A) : table A :=
  match l with [] => PositiveMap.empty A | a :: l => put (table_from (S first) l) first a end.
Definition table_of {A} (l : list A) : table A := table_from 0 l.

Lemma get_table_of {A} (l : list A) i : get (table_of l) i = nth_error l i.
Proof.
  enough (forall k, get (table_from k l) (k + i) = nth_error l i) as H by apply (H 0).
  revert i. induction l as [|a l IH]; intros i k; simpl; [rewrite get_empty; now destruct i|].
  rewrite get_put. destruct (Nat.eqb_spec k (k + i)), i; try lia; [easy|].
  simpl. now rewrite <- (IH i (S k)), Nat.add_succ_r.
Qed.

(** The members of a list, grouped by a key. *)
Definition group {A} (t : table (list A)) (i : nat) : list A := match get t i with Some l => l | None => [] end.
Definition group_by {A} (key : A -> nat) (l : list A) : table (list A) :=
  fold_right (fun a t => put t (key a) (a :: group t (key a))) (PositiveMap.empty _) l.

Lemma group_group_by {A} (key : A -> nat) l i : group (group_by key l) i = filter (fun a => key a =? i) l.
Proof.
  induction l as [|a l IH]; simpl; unfold group at 1; [now rewrite get_empty|].
  rewrite get_put. destruct (Nat.eqb_spec (key a) i) as [->|]; now rewrite <- IH.
Qed.

(** ** Sets of small numbers, as the binary digits of one number. [digit] tests membership. *)

Arguments digit : simpl never.
Arguments N.setbit : simpl never.
Arguments N.clearbit : simpl never.

Definition set_of (l : list nat) : N := fold_right (fun i s => N.setbit s (N.of_nat i)) 0%N l.
Definition subset (s t : N) : bool := (N.ldiff s t =? 0)%N.

Lemma digit_0 i : digit 0 i = false.
Proof. apply N.bits_0. Qed.

Lemma digit_lor s t i : digit (N.lor s t) i = digit s i || digit t i.
Proof. apply N.lor_spec. Qed.

Lemma digit_land s t i : digit (N.land s t) i = digit s i && digit t i.
Proof. apply N.land_spec. Qed.

Lemma digit_ldiff s t i : digit (N.ldiff s t) i = digit s i && negb (digit t i).
Proof. apply N.ldiff_spec. Qed.

Lemma digit_lxor s t i : digit (N.lxor s t) i = xorb (digit s i) (digit t i).
Proof. apply N.lxor_spec. Qed.

Lemma of_nat_eqb i j : (N.of_nat i =? N.of_nat j)%N = (j =? i).
Proof. destruct (N.eqb_spec (N.of_nat i) (N.of_nat j)), (Nat.eqb_spec j i); auto; lia. Qed.

Lemma digit_setbit s i j : digit (N.setbit s (N.of_nat i)) j = (j =? i) || digit s j.
Proof. unfold digit. now rewrite N.setbit_eqb, of_nat_eqb. Qed.

Lemma digit_clearbit s i j : digit (N.clearbit s (N.of_nat i)) j = digit s j && negb (j =? i).
Proof. unfold digit. now rewrite N.clearbit_eqb, of_nat_eqb. Qed.

Lemma digit_set_of l i : digit (set_of l) i = member i l.
Proof. induction l; simpl; [apply digit_0|]. now rewrite digit_setbit, IHl. Qed.

Lemma digit_ext s t : (forall i, digit s i = digit t i) -> s = t.
Proof. intros H. apply N.bits_inj. intros i. rewrite <- (N2Nat.id i). apply H. Qed.

Lemma subset_spec s t : subset s t = true <-> forall i, digit s i = true -> digit t i = true.
Proof.
  unfold subset. rewrite N.eqb_eq. split.
  - intros E i H. generalize (digit_ldiff s t i). rewrite E, digit_0, H. now destruct (digit t i).
  - intros H. apply digit_ext. intros i. rewrite digit_ldiff, digit_0. specialize (H i).
    destruct (digit s i); [now rewrite H|easy].
Qed.
