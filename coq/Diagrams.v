(** * Observations as they are written

    A diagram becomes a table of events by closing its order. Matching.v then compares diagrams. *)

From Coq Require Import Arith Bool FMapPositive Lia NArith Relations String List.
From Spoqpn Require Import Semantics Lists Pomsets Events Matching.
Import ListNotations.
Open Scope nat_scope.

Definition past_through (es : table event) (pairs : list (nat * nat)) : N :=
  fold_right (fun p past => N.lor (N.setbit (event_past (event_at es (fst p))) (N.of_nat (fst p))) past) 0%N pairs.

(** Adds the events from [j] on. [into] groups the pairs of the order by their later event. *)
Fixpoint add_events (into : table (list (nat * nat))) (es : table event) (j : nat) (labels : list string)
    : table event :=
  match labels with
  | [] => es
  | l :: rest =>
      add_events into (put es j {| event_label := l; event_past := past_through es (group into j) |}) (S j) rest
  end.

Definition drawn_events (d : diagram) : table event :=
  add_events (group_by snd (order d)) (PositiveMap.empty _) 0 (events d).
Definition drawn_set (d : diagram) : N := set_of (seq 0 (length (events d))).
Definition drawn_outline (d : diagram) : outline := outline_of (drawn_events d) (drawn_set d).

Definition well_drawn (d : diagram) : bool :=
  forallb (fun p => fst p <? snd p) (order d) && forallb (fun l => negb (String.eqb l "")) (events d).

Lemma digit_past_through es pairs i : digit (past_through es pairs) i = true <->
  exists p, In p pairs /\ (i = fst p \/ digit (event_past (event_at es (fst p))) i = true).
Proof.
  rewrite <- Exists_exists. induction pairs as [|p pairs IH]; simpl; [now rewrite digit_0, Exists_nil|].
  now rewrite Exists_cons, digit_lor, digit_setbit, !orb_true_iff, Nat.eqb_eq, IH.
Qed.

Section Closure.
Variable d : diagram.
Hypothesis forward : forall i j, In (i, j) (order d) -> i < j.

Definition drawn_right (es : table event) (j : nat) : Prop := event_label (event_at es j) = label_at (drawn d) j /\
  forall i, digit (event_past (event_at es j)) i = true <-> precedes (drawn d) i j.

Lemma past_through_right es j : (forall k, k < j -> drawn_right es k) ->
  forall i, digit (past_through es (group (group_by snd (order d)) j)) i = true <-> precedes (drawn d) i j.
Proof.
  intros before i. rewrite digit_past_through, group_group_by. setoid_rewrite filter_In. split.
  - intros ([k ?] & [pair <-%Nat.eqb_eq] & [->|earlier]); [now apply t_step|].
    apply t_trans with k; [|now apply t_step]. apply before; auto.
  - intros path%clos_trans_tn1. inversion path as [? pair|k ? pair earlier%clos_tn1_trans]; subst.
    + exists (i, j). rewrite Nat.eqb_refl. auto.
    + exists (k, j). rewrite Nat.eqb_refl. split; [easy|]. right. apply before; auto.
Qed.

Lemma add_events_right labels : forall front es, events d = front ++ labels ->
  (forall j, j < length front -> drawn_right es j) ->
  forall j, j < length (events d) -> drawn_right (add_events (group_by snd (order d)) es (length front) labels) j.
Proof.
  induction labels as [|l rest IH]; intros front es E before; simpl; [now rewrite E, app_nil_r|].
  rewrite <- (last_length front l). apply IH; [now rewrite <- app_assoc|]. intros j. rewrite last_length.
  unfold drawn_right, event_at. rewrite get_put. destruct (Nat.eqb_spec (length front) j) as [<-|]; intros early.
  - split; [cbn; now rewrite E, nth_middle|]. now apply past_through_right.
  - apply before. lia.
Qed.
End Closure.

Theorem drawn_presents d : well_drawn d = true -> presents (drawn_events d) (drawn_set d) (drawn d).
Proof.
  intros [pairs labels]%andb_prop.
  assert (forward : forall i j, In (i, j) (order d) -> i < j) by now intros i j ?%(forallb_in _ _ _ pairs)%Nat.ltb_lt.
  assert (right : forall j, j < length (events d) -> drawn_right d (drawn_events d) j).
  { now apply (add_events_right d forward _ []). }
  assert (listed : forall j, digit (drawn_set d) j = true <-> j < length (events d)).
  { intros j. unfold drawn_set. rewrite digit_set_of, member_in, in_seq. lia. }
  assert (events : forall j, is_event (drawn d) j <-> j < length (events d)).
  { intros j. split; [intros event; apply Nat.nle_gt; intros ?; now apply event, nth_overflow|].
    now intros ?%(nth_In _ ""%string)%(forallb_in _ _ _ labels)%negb_true_iff%String.eqb_neq. }
  split.
  - intros j early%listed. destruct (right j early) as [-> _]. now apply events.
  - intros i j early%listed earlier%right; [|easy]. apply listed. enough (i < j) by lia.
    clear early. induction earlier; [auto|lia].
  - exists id, id. unfold id. split; [|split].
    + intros j early%events. cbn [pomset_of label_at]. rewrite (proj2 (listed j) early). split; [now apply right|easy].
    + intros j. rewrite events, <- listed. unfold is_event. cbn. now destruct (digit _ j).
    + intros i j _ early%events. symmetry. now apply right.
Qed.

Lemma drawn_matches d d' : well_drawn d = true -> well_drawn d' = true ->
  matches (drawn_outline d) (drawn_outline d') = true <-> isomorphic (drawn d) (drawn d').
Proof. intros H%drawn_presents H'%drawn_presents. exact (matches_spec _ _ _ _ _ _ H H'). Qed.

(** Whether each of [ds] is isomorphic to one of [os]. *)
Definition covers (ds os : list diagram) : bool :=
  let outlines := map drawn_outline os in
  forallb well_drawn ds && forallb well_drawn os && forallb (fun d => existsb (matches (drawn_outline d)) outlines) ds.

Theorem covers_sound ds os : covers ds os = true ->
  Forall (fun d => exists d', In d' os /\ isomorphic (drawn d) (drawn d')) ds.
Proof.
  intros [[W W']%andb_prop H]%andb_prop. rewrite forallb_forall in *. apply Forall_forall. intros d listed.
  destruct (proj1 (existsb_exists _ _) (H d listed)) as (? & (d' & <- & ?)%in_map_iff & M).
  apply drawn_matches in M; eauto.
Qed.

Fixpoint none_match (l : list outline) : bool :=
  match l with [] => true | a :: rest => negb (existsb (matches a) rest) && none_match rest end.

Definition bucket (size : nat) (a : outline) : nat := N.to_nat (fingerprint a mod N.of_nat (S size)).

(** Whether no two of the diagrams are isomorphic. Only those in one bucket of a hash table are compared. *)
Definition distinct (ds : list diagram) : bool :=
  let size := length ds in
  let buckets := group_by (bucket size) (map drawn_outline ds) in
  forallb well_drawn ds && forallb (fun k => none_match (group buckets k)) (seq 0 (S size)).

Theorem distinct_sound ds : distinct ds = true -> ForallOrdPairs (fun d d' => ~ isomorphic (drawn d) (drawn d')) ds.
Proof.
  unfold distinct. generalize (length ds). intros size [W H]%andb_prop.
  assert (apart : forall a,
    none_match (filter (fun b => bucket size b =? bucket size a) (map drawn_outline ds)) = true).
  { intros a. rewrite <- group_group_by. apply (forallb_in _ _ _ H), in_seq. unfold bucket.
    generalize (N.mod_lt (fingerprint a) (N.of_nat (S size))).
    generalize (fingerprint a mod N.of_nat (S size))%N. lia. }
  clear H. induction ds as [|d ds IH]; constructor; apply andb_prop in W as [W Ws]; cbn [map filter] in apart.
  - apply Forall_forall. intros d' listed M%drawn_matches; eauto using forallb_in.
    specialize (apart (drawn_outline d)). rewrite Nat.eqb_refl in apart.
    apply andb_prop in apart as [none%negb_true_iff%not_true_iff_false _]. apply none, existsb_exists.
    exists (drawn_outline d'). split; [|easy]. apply filter_In. split; [now apply in_map|]. apply Nat.eqb_eq.
    unfold matches in M. rewrite <- andb_lazy_alt in M. apply andb_prop in M as [E%N.eqb_eq _].
    unfold bucket. now rewrite E.
  - apply IH; [easy|]. intros a. specialize (apart a). destruct (_ =? _); [|easy]. now apply andb_prop in apart.
Qed.
