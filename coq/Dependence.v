(** * Dependence, as sets of keys

    Each name has two keys: one for its changes, and one for all its uses. A firing stamps some keys, and awaits others.
    Two transitions are dependent exactly if one stamps a key that the other awaits. *)

From Coq Require Import Arith Bool Lia NArith List.
From Spoqpn Require Import Semantics Lists.
Import ListNotations.
Open Scope nat_scope.

Definition name_code (x : name) : nat :=
  match x with TheLog => 0 | PlaceName p => 3 * p + 1 | QubitName k => 3 * k + 2 | VariableName v => 3 * v + 3 end.
Definition change_key (x : name) : nat := 2 * name_code x.
Definition use_key (x : name) : nat := 2 * name_code x + 1.

Record footprint := { awaits : N; stamps : N; may_emit : bool }.

Definition footprint_of (q : question) (t : transition) : footprint :=
  let changed := changes q t in
  let read := reads t in
  {| awaits := set_of (map use_key changed ++ map change_key read);
     stamps := set_of (map change_key changed ++ map use_key (changed ++ read));
     may_emit := has_label t |}.

Definition no_footprint : footprint := {| awaits := 0; stamps := 0; may_emit := false |}.
Definition footprints_of (m : model) (q : question) : table footprint := table_of (map (footprint_of q) (net m)).
Definition footprint_at (fs : table footprint) (i : nat) : footprint :=
  match get fs i with Some f => f | None => no_footprint end.

Definition independent (fs : table footprint) (i j : nat) : bool :=
  (N.land (stamps (footprint_at fs i)) (awaits (footprint_at fs j)) =? 0)%N.

(** Whether neighbouring steps of two transitions must keep their order. *)
Definition ordered (q : question) (fs : table footprint) (i j : nat) : bool :=
  scheduled q || (i =? j) || negb (independent fs i j).

Lemma name_code_injective x y : name_code x = name_code y -> x = y.
Proof. destruct x, y; unfold name_code; intros; try lia; try easy; f_equal; lia. Qed.

Section Dependence.
Variables (m : model) (q : question).
Notation fs := (footprints_of m q).

Lemma dependent_sym i j : dependent m q i j -> dependent m q j i.
Proof. intros (s & t & x & ? & ? & ?). exists t, s, x. tauto. Qed.

Lemma footprint_at_net i : footprint_at fs i =
  match nth_error (net m) i with Some t => footprint_of q t | None => no_footprint end.
Proof. unfold footprint_at, footprints_of. rewrite get_table_of, nth_error_map. now destruct (nth_error (net m) i). Qed.

Lemma shared_key s t :
  (exists k, digit (stamps (footprint_of q s)) k = true /\ digit (awaits (footprint_of q t)) k = true) <->
  exists x, In x (changes q s) /\ In x (changes q t ++ reads t) \/ In x (changes q t) /\ In x (changes q s ++ reads s).
Proof.
  cbn [footprint_of stamps awaits]. setoid_rewrite digit_set_of. setoid_rewrite member_in.
  generalize (changes q s) (changes q t) (reads s) (reads t). intros cs ct rs rt. split.
  - intros (k & [stamped|stamped]%in_app_iff & [awaited|awaited]%in_app_iff).
    all: apply in_map_iff in stamped as (x & <- & ?), awaited as (y & E & ?); unfold use_key, change_key in E; try lia.
    all: assert (y = x) as -> by (apply name_code_injective; lia); exists x; rewrite !in_app_iff in *; tauto.
  - intros (x & [[? [?|?]%in_app_iff]|[? ?]]); [exists (use_key x)|exists (change_key x)|exists (use_key x)].
    all: split; apply in_or_app; auto using in_map, in_or_app.
Qed.

Theorem dependent_keys i j : dependent m q i j <->
  exists k, digit (stamps (footprint_at fs i)) k = true /\ digit (awaits (footprint_at fs j)) k = true.
Proof.
  rewrite !footprint_at_net. unfold dependent. split.
  - intros (s & t & x & -> & -> & H). apply shared_key. eauto.
  - destruct (nth_error (net m) i) as [s|], (nth_error (net m) j) as [t|]; [intros [x H]%shared_key; eauto 6|..].
    all: intros (k & ? & ?); cbn [no_footprint stamps awaits] in *; now rewrite digit_0 in *.
Qed.

Theorem independent_spec i j : independent fs i j = true <-> ~ dependent m q i j.
Proof.
  unfold independent. rewrite dependent_keys, N.eqb_eq. split.
  - intros E (k & stamped & awaited). apply (f_equal (fun s => digit s k)) in E.
    now rewrite digit_land, digit_0, stamped, awaited in E.
  - intros H. apply digit_ext. intros k. rewrite digit_land, digit_0. apply not_true_is_false.
    intros both%andb_true_iff. eauto.
Qed.

Theorem ordered_spec i j : ordered q fs i j = false <-> scheduled q = false /\ ~ dependent m q i j /\ i <> j.
Proof. unfold ordered. rewrite !orb_false_iff, negb_false_iff, independent_spec, Nat.eqb_neq. tauto. Qed.

Lemma ordered_refl i : ordered q fs i i = true.
Proof. apply not_false_is_true. now intros (_ & _ & ?)%ordered_spec. Qed.

Lemma ordered_sym i j : ordered q fs i j = ordered q fs j i.
Proof.
  apply eq_true_iff_eq. rewrite <- !not_false_iff_true, !ordered_spec.
  pose proof (dependent_sym i j). pose proof (dependent_sym j i). intuition congruence.
Qed.

Lemma dependent_refl i t : nth_error (net m) i = Some t -> from t <> [] -> dependent m q i i.
Proof.
  intros E consumes. destruct (from t) as [|p ps] eqn:F; [easy|]. exists t, t, (PlaceName p).
  unfold changes. rewrite F. simpl. tauto.
Qed.

Lemma emitters_dependent i j : log_observer q = true ->
  may_emit (footprint_at fs i) = true -> may_emit (footprint_at fs j) = true -> dependent m q i j.
Proof.
  rewrite !footprint_at_net. unfold dependent. intros log.
  destruct (nth_error (net m) i) as [s|], (nth_error (net m) j) as [t|]; try easy. cbn [may_emit footprint_of].
  intros Hs Ht. exists s, t, TheLog. unfold changes. rewrite log, Hs, Ht, !in_app_iff. simpl. tauto.
Qed.
End Dependence.
