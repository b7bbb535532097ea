(** * Leakages, guesses and verdicts, from the views

    Weights may be irrational, and the kernel never divides: it bounds a figure times a positive unit. *)

From Coq Require Import Bool FunctionalExtensionality Lia Lra QArith Qreals Reals List.
From Spoqpn Require Import Semantics Lists Sums Surds Words Squares Measurements.
Import ListNotations.
Open Scope R_scope.

(** ** Ranges *)

Record range := { low : surd; high : surd; per : surd }.
Definition contains (r : range) (x : R) : Prop := 0 < real (per r) /\ real (low r) <= real (per r) * x <= real (high r).
Definition ratio (part whole : surd) : range := {| low := part; high := part; per := whole |}.

Definition at_most (x : Q) (r : range) : bool := sleb (high r) (stimes (of_Q x) (per r)).
Definition at_least (x : Q) (r : range) : bool := sleb (stimes (of_Q x) (per r)) (low r).
Definition exceeds (x : Q) (r : range) : bool := sltb (stimes (of_Q x) (per r)) (low r).
Definition inside (b : bounds) (r : range) : bool := at_least (fst b) r && at_most (snd b) r.
Definition decides (epsilon : Q) (passes : bool) (r : range) : bool :=
  if passes then at_most epsilon r else exceeds epsilon r.

Lemma contains_ratio part whole : 0 < real whole -> contains (ratio part whole) (real part / real whole).
Proof. split; [easy|]. simpl. replace (real whole * _) with (real part) by (field; lra). lra. Qed.

Section Range.
Variables (r : range) (x : R).
Hypothesis held : contains r x.

Lemma at_most_sound b : at_most b r = true -> x <= Q2R b.
Proof. intros H%sleb_sound. autorewrite with real in H. destruct held. nra. Qed.

Lemma at_least_sound b : at_least b r = true -> Q2R b <= x.
Proof. intros H%sleb_sound. autorewrite with real in H. destruct held. nra. Qed.

Lemma exceeds_sound b : exceeds b r = true -> Q2R b < x.
Proof. intros H%sltb_sound. autorewrite with real in H. destruct held. nra. Qed.

Lemma inside_sound b : inside b r = true -> encloses b x.
Proof. now intros [?%at_least_sound ?%at_most_sound]%andb_true_iff. Qed.

Lemma decides_sound epsilon passes : decides epsilon passes r = true -> passes = true <-> x <= Q2R epsilon.
Proof. destruct passes; [now intros ?%at_most_sound|intros ?%exceeds_sound]. split; [easy|lra]. Qed.
End Range.

(** ** The largest of several *)

Definition all_at_most (x : Q) (rs : list range) : bool := Qle_bool 0 x && forallb (at_most x) rs.
Definition largest_inside (b : bounds) (rs : list range) : bool :=
  (Qle_bool (fst b) 0 || existsb (at_least (fst b)) rs) && all_at_most (snd b) rs.
Definition largest_decides (epsilon : Q) (passes : bool) (rs : list range) : bool :=
  if passes then all_at_most epsilon rs else existsb (exceeds epsilon) rs.

Lemma maximum_nonneg l : 0 <= maximum l.
Proof. induction l; simpl; [lra|]. eapply Rle_trans; [eassumption|apply Rmax_r]. Qed.

Lemma maximum_above l x : In x l -> x <= maximum l.
Proof. induction l; [easy|]. intros [->|?]; simpl; [apply Rmax_l|]. eapply Rle_trans; [auto|apply Rmax_r]. Qed.

Lemma maximum_over l W : 0 < W -> maximum (map (fun x => x / W) l) = maximum l / W.
Proof.
  intros ?%Rinv_0_lt_compat. unfold Rdiv. induction l as [|x l IH]; simpl; [ring|].
  rewrite IH, !(Rmult_comm _ (/ W)). apply RmaxRmult. lra.
Qed.

Lemma all_at_most_sound rs xs b : Forall2 contains rs xs -> all_at_most b rs = true -> maximum xs <= Q2R b.
Proof.
  intros held [sign%Qle_bool_sound each]%andb_true_iff. rewrite Q2R_0 in sign. induction held; [easy|].
  apply andb_true_iff in each as [? ?]. apply Rmax_lub; eauto using at_most_sound.
Qed.

Lemma largest_inside_sound rs xs b : Forall2 contains rs xs -> largest_inside b rs = true -> encloses b (maximum xs).
Proof.
  intros held [lower upper]%andb_true_iff. split; [|eauto using all_at_most_sound].
  apply orb_true_iff in lower as [H%Qle_bool_sound|(r & H & least)%existsb_exists].
  - rewrite Q2R_0 in H. pose proof (maximum_nonneg xs). lra.
  - apply (Forall2_in_left _ _ _ _ held) in H as (x & ?%maximum_above & H). apply (at_least_sound _ _ H) in least. lra.
Qed.

Lemma largest_decides_sound rs xs epsilon passes : Forall2 contains rs xs -> largest_decides epsilon passes rs = true ->
  passes = true <-> maximum xs <= Q2R epsilon.
Proof.
  intros held. destruct passes; [now intros ?%(all_at_most_sound _ _ _ held)|]. intros (r & H & more)%existsb_exists.
  apply (Forall2_in_left _ _ _ _ held) in H as (x & ?%maximum_above & H). apply (exceeds_sound _ _ H) in more.
  split; [easy|lra].
Qed.

Section Figures.
Variable m : model.

(** ** Trace distance *)

Definition views_of (sides : numbers * numbers) : view * view := (view_of (fst sides), view_of (snd sides)).

(** The certificates are for each side times the total weight of the other. If one side is missing, there are none. *)
Definition distance_range (parts : list (numbers * numbers)) (cs : list certificate) : option range :=
  let W1 := ssum (fun p => first_number (fst p)) parts in
  let W0 := ssum (fun p => first_number (snd p)) parts in
  if is_zero W1 then Some (ratio [] one) else check is_positive W1;
  if is_zero W0 then Some (ratio one one) else check is_positive W0;
  do (l, h) <- bracket_all m (map (fun p => [nscale W0 (fst p); nscale W1 (snd p)]) parts) cs;
  let W := stimes W1 W0 in Some {| low := sminus l W; high := sminus h W; per := W |}.

Lemma best_crosswise W1 W0 parts gs : 0 < real W1 -> 0 < real W0 ->
  Forall2 (best m) (map (map view_of) (map (fun p => [nscale W0 (fst p); nscale W1 (snd p)]) parts)) gs ->
  Forall2 (fun p => best m [over (fst p) (real W1); over (snd p) (real W0)]) (map views_of parts)
    (map (fun g => / (real W1 * real W0) * g) gs).
Proof.
  intros ? ?. revert gs. induction parts as [|p parts IH]; intros gs all; inversion_clear all as [|? g ? ? B];
    constructor; auto.
  apply (best_over m (real W1 * real W0)) in B; [|now apply Rmult_lt_0_compat]. rewrite Rmult_comm.
  refine (eq_ind _ (fun vs => best m vs _) B _ _). simpl. f_equal; [|f_equal].
  all: extensionality P; unfold over, view_of; rewrite number_scale; field; lra.
Qed.

Definition both_physical (sides : numbers * numbers) : Prop := physical m (fst sides) /\ physical m (snd sides).

Lemma physical_scale c v : 0 < real c -> physical m v -> physical m (nscale c v).
Proof.
  intros ?%Rlt_le H%(positive_scale m (real c)); [|easy]. revert H. apply positive_ext. intros. symmetry.
  apply number_scale.
Qed.

Theorem distance_range_sound parts cs r : Forall both_physical parts -> distance_range parts cs = Some r ->
  exists L, distance m (map views_of parts) L /\ contains r L.
Proof.
  intros states. unfold distance_range, distance. set (W1 := ssum _ parts). set (W0 := ssum _ parts).
  rewrite !sum_map.
  replace (sum (fun p => trace m (fst (views_of p))) parts) with (real W1).
  replace (sum (fun p => trace m (snd (views_of p))) parts) with (real W0).
  2, 3: unfold W1, W0; rewrite real_ssum; apply sum_ext; intros; symmetry; apply trace_view_of.
  clearbody W1 W0. unfold contains.
  destruct (is_zero W1) eqn:Z1.
  { intros [= <-]. exists 0. apply is_zero_sound in Z1. simpl. autorewrite with real. lra. }
  destruct (is_positive W1) eqn:P1; [apply is_positive_sound in P1|easy].
  destruct (is_zero W0) eqn:Z0.
  { intros [= <-]. exists 1. apply is_zero_sound in Z0. simpl. autorewrite with real. lra. }
  destruct (is_positive W0) eqn:P0; [apply is_positive_sound in P0|easy].
  destruct (bracket_all _ _ _) as [[l h]|] eqn:E; [intros [= <-]|easy].
  apply bracket_all_sound in E as (gs & bests%best_crosswise & ?); try easy.
  2: { apply Forall_map. revert states. apply Forall_impl. intros p []. auto using physical_scale. }
  eexists. split; [do 2 right; eauto 6|]. cbn [low high per]. autorewrite with real. rewrite sum_map.
  unfold id in *. rewrite sum_scale. split; [now apply Rmult_lt_0_compat|].
  replace (real W1 * real W0 * _) with (sum (fun g => g) gs - real W1 * real W0) by (field; lra). lra.
Qed.

(** ** Guessing *)

Definition check_guessing (count : nat) (views : list (list numbers)) (cs : list certificate) (b : bounds * bounds) :=
  let columns := nsum (map first_number) views in
  let totals := map (fun i => nth i columns []) (seq 0 count) in
  let W := ssum (fun t => t) totals in
  is_positive W && largest_inside (snd b) (map (fun t => ratio t W) totals)
  && match bracket_all m views cs with
     | Some (l, h) => inside (fst b) {| low := l; high := h; per := W |}
     | None => false
     end.

Lemma column_total views i : sum (fun vs => trace m (nth i vs (fun _ => 0))) (map (map view_of) views)
  = real (nth i (nsum (map first_number) views) []).
Proof.
  change (real (nth i ?v [])) with (number v i). rewrite number_sum, sum_map. apply sum_ext. intros vs _. revert i.
  induction vs as [|v vs IH]; intros [|i]; try easy; [apply trace_view_of|apply IH].
Qed.

Theorem check_guessing_sound count views cs b : Forall (Forall (physical m)) views ->
  check_guessing count views cs b = true -> guessing m count (map (map view_of) views) b.
Proof.
  intros states. unfold check_guessing, guessing. rewrite (map_ext _ _ (column_total views)), <- (map_map _ real).
  set (totals := map _ (seq 0 count)). set (W := ssum _ totals).
  replace (sum id (map real totals)) with (real W) by (unfold W; now rewrite real_ssum, sum_map). clearbody W totals.
  intros [[positive%is_positive_sound blind]%andb_true_iff seeing]%andb_true_iff. split; [easy|split].
  - rewrite <- maximum_over by easy. revert blind. apply largest_inside_sound.
    induction totals; constructor; auto using contains_ratio.
  - destruct (bracket_all _ _ _) as [[l h]|] eqn:E; [|easy].
    apply (bracket_all_sound _ _ states) in E as (gs & ? & ?).
    exists gs. split; [easy|]. revert seeing. apply inside_sound. split; [easy|]. simpl.
    now replace (real W * _) with (sum id gs) by (field; lra).
Qed.
End Figures.
