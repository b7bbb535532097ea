(** * The certificate for the best measurement

    Any measurement bounds the best from below. An operator Y, with Y - v positive for each of the views v, bounds it
    from above, since Σ tr(M v) ≤ Σ tr(M Y) = tr Y. Every leakage and every guess is proved in this way. *)

From Coq Require Import Bool Lia Lra Reals List.
From Spoqpn Require Import Semantics Lists Sums Surds Words Squares.
Import ListNotations.
Open Scope R_scope.

(** An answer is the position of a view, its effect M, and Y - v. Positions ascend; a view that is 0 needs none. *)
Definition answer := (nat * squares * squares)%type.
Record certificate := { dual : numbers; answers : list answer }.

Section Measurements.
Variable m : model.

(** The sum of the effects, and the weight that they get right. The views start at position i. *)
Fixpoint score (Y : numbers) (i : nat) (vs : list numbers) (given : list answer) : option (numbers * surd) :=
  match vs with
  | [] => Some ([], [])
  | v :: vs =>
      match given with
      | (j, M, slack) :: rest =>
          if (j =? i)%nat then
            do M <- expand (width m) M; do slack <- expand (width m) slack; check neqb Y (nplus v slack);
            do (effects, won) <- score Y (S i) vs rest; Some (nplus M effects, splus (ndot M v) won)
          else check forallb is_zero v; score Y (S i) vs given
      | [] => check forallb is_zero v; score Y (S i) vs given
      end
  end.

(** A lower and an upper bound of the best measurement. That is also at most the weight of all the views. *)
Definition bracket (vs : list numbers) (c : certificate) : option (surd * surd) :=
  do (effects, won) <- score (dual c) 0 vs (answers c); check neqb effects [one];
  let all := ssum first_number vs in
  Some (won, if sltb all (first_number (dual c)) then all else first_number (dual c)).

(** The same for a sum over observations. *)
Fixpoint bracket_all (views : list (list numbers)) (cs : list certificate) : option (surd * surd) :=
  match views, cs with
  | [], _ => Some ([], [])
  | vs :: views, c :: cs =>
      do (low, high) <- bracket vs c; do (lows, highs) <- bracket_all views cs; Some (splus low lows, splus high highs)
  | _, [] => None
  end.

(** ** Weak duality *)

Definition payoff (Ms vs : list view) : R := sum (fun '(M, v) => chance m M v) (combine Ms vs).
Definition dominates (Y v : view) : Prop := forall M, positive_effect m M -> chance m M v <= chance m M Y.

Lemma weak_duality Y Ms vs : Forall (dominates Y) vs -> measurement m Ms -> length Ms = length vs ->
  payoff Ms vs <= trace m Y.
Proof.
  intros above [positive <-]. revert Ms positive. unfold payoff.
  induction above as [|v vs D _ IH]; intros [|M Ms] positive [=]; simpl; [lra|].
  apply Rplus_le_compat; [apply D; intros psi|apply IH]; auto with datatypes.
Qed.

Theorem best_between Y Ms vs : Forall (dominates Y) vs -> measurement m Ms -> length Ms = length vs ->
  exists g, best m vs g /\ payoff Ms vs <= g <= trace m Y.
Proof.
  intros above measures size.
  set (attained x := exists Ms, measurement m Ms /\ length Ms = length vs /\ x = payoff Ms vs).
  assert (upper : is_upper_bound attained (trace m Y)) by (intros x (? & ? & ? & ->); now apply weak_duality).
  assert (lower : attained (payoff Ms vs)) by now exists Ms.
  destruct (completeness attained) as [g G]; [eexists; eassumption..|].
  exists g. split; [exact G|]. split; now apply G.
Qed.

Lemma chance_ext M v w : (forall P, v P = w P) -> chance m M v = chance m M w.
Proof. intros H. apply sum_ext. intros P _. now rewrite H. Qed.

Lemma chance_plus M v w : chance m M (fun P => v P + w P) = chance m M v + chance m M w.
Proof. unfold chance. rewrite <- sum_plus. apply sum_ext. intros. ring. Qed.

Lemma chance_zero M v : (forall P, v P = 0) -> chance m M v = 0.
Proof. intros H. apply sum_zero. intros P _. rewrite H. ring. Qed.

Lemma chance_of_identity v : chance m (view_of [one]) v = trace m v.
Proof.
  unfold chance, trace, words, blank.
  assert (exists rest, words_of_length (width m) = repeat I_ (width m) :: rest) as [rest E].
  { induction (width m) as [|n [rest IH]]; simpl; [|rewrite IH]; simpl; eauto. }
  pose proof (seq_NoDup (4 ^ width m) 0) as distinct. rewrite <- positions, E in distinct.
  apply NoDup_cons_iff in distinct as [others _]. rewrite position_blank in others.
  rewrite E, sum_cons, sum_zero; unfold view_of.
  - rewrite position_blank. unfold number. simpl. rewrite real_one. ring.
  - intros P H%(in_map position). destruct (position P) as [|i]; [easy|].
    change (number [one] (S i)) with (number [] i). rewrite number_nil. ring.
Qed.

(** ** The check is sound *)

Definition physical (v : numbers) : Prop := positive_view m (view_of v).

(** Y is above the views that are 0 if it is positive, which it is once it is above any view. *)
Definition scored (Y : numbers) (vs : list numbers) (effects : numbers) (won : surd) : Prop :=
  (physical Y -> Forall (dominates (view_of Y)) (map view_of vs)) /\ (effects = [] \/ physical Y) /\
  exists Ms, length Ms = length vs /\ Forall (positive_effect m) Ms /\ payoff Ms (map view_of vs) = real won /\
    forall w, sum (fun M => chance m M w) Ms = chance m (view_of effects) w.

Lemma chance_of_nothing w : chance m (view_of []) w = 0.
Proof. rewrite chance_comm. apply chance_zero. intros P. apply number_nil. Qed.

Lemma scored_without_answer Y v vs effects won : forallb is_zero v = true ->
  scored Y vs effects won -> scored Y (v :: vs) effects won.
Proof.
  intros zero (above & ? & Ms & size & positive & pays & adds). split; [|split; [easy|]].
  - constructor; [|auto]. intros M ?. rewrite chance_zero by (intros; now apply number_zero). auto.
  - exists (view_of [] :: Ms). rewrite <- pays. unfold payoff. simpl.
    repeat split; intros; rewrite ?chance_of_nothing, ?adds; try ring; auto.
    constructor; [|easy]. intros psi. rewrite chance_of_nothing. lra.
Qed.

Lemma scored_with_answer s M s' slack Y v vs effects won : physical v ->
  expand (width m) s = Some M -> expand (width m) s' = Some slack -> neqb Y (nplus v slack) = true ->
  scored Y vs effects won -> scored Y (v :: vs) (nplus M effects) (splus (ndot M v) won).
Proof.
  intros state effect gap equal (above & _ & Ms & size & positive & pays & adds).
  assert (D : dominates (view_of Y) (view_of v)).
  { intros N ?%(squares_are_a_state _ _ _ gap).
    rewrite (chance_ext N (view_of Y) (fun P => view_of v P + view_of slack P)), chance_plus; [lra|].
    intros P. unfold view_of. now rewrite (neqb_sound _ _ equal), number_plus. }
  split; [constructor; auto|split].
  - right. intros N ?. apply Rle_trans with (chance m N (view_of v)); auto.
  - exists (view_of M :: Ms). repeat split; simpl; eauto using squares_are_an_effect.
    + now rewrite real_plus, <- pays, <- (chance_view_of m) by eauto using expand_length.
    + intros w. rewrite adds, !(chance_comm m _ w), <- chance_plus. apply chance_ext. symmetry. apply number_plus.
Qed.

Lemma score_sound Y vs : Forall physical vs ->
  forall i given effects won, score Y i vs given = Some (effects, won) -> scored Y vs effects won.
Proof.
  induction 1 as [|v vs ? _ IH]; intros i given effects won S; cbn [score] in S; succeeded S.
  - injection S as <- <-. repeat split; [constructor|now left|]. exists []. auto using eq_sym, chance_of_nothing.
  - eauto using scored_without_answer.
  - injection S as <- <-. eauto using scored_with_answer.
  - eauto using scored_without_answer.
Qed.

Lemma sum_dominates vs : Forall physical vs -> Forall (dominates (view_of (nsum (fun v => v) vs))) (map view_of vs).
Proof.
  rewrite Forall_map, !Forall_forall. intros states v among M effect. unfold chance at 2, view_of at 2.
  rewrite (sum_ext _ (fun P => sum (fun u => M P * view_of u P) vs)), sum_swap
    by (intros; now rewrite number_sum, sum_scale).
  apply (term_le_sum (fun u => chance m M (view_of u))); [|easy]. intros u ?. now apply states.
Qed.

Theorem bracket_sound vs c low high : Forall physical vs -> bracket vs c = Some (low, high) ->
  exists g, best m (map view_of vs) g /\ real low <= g <= real high.
Proof.
  intros states. unfold bracket. destruct (score _ _ _ _) as [[effects won]|] eqn:E; [|easy].
  destruct (neqb effects _) eqn:whole; [intros [= <- <-]|easy].
  apply (score_sound _ _ states) in E as (above & [->|?] & Ms & size & positive & <- & adds); [easy|].
  rewrite <- (map_length view_of) in size. assert (measurement m Ms).
  { split; [intros M psi ?; rewrite Forall_forall in positive; now apply positive|].
    intros w. rewrite adds, <- chance_of_identity, !(chance_comm m _ w). apply chance_ext.
    intros P. now apply neqb_sound. }
  destruct (sltb _ _); [|rewrite <- (trace_view_of m); auto using best_between].
  replace (real (ssum first_number vs)) with (trace m (view_of (nsum (fun v => v) vs))).
  { auto using best_between, sum_dominates. }
  unfold trace, view_of. rewrite number_sum, real_ssum. apply sum_ext. intros v _. apply (trace_view_of m).
Qed.

Theorem bracket_all_sound views : Forall (Forall physical) views ->
  forall cs low high, bracket_all views cs = Some (low, high) ->
  exists gs, Forall2 (best m) (map (map view_of) views) gs /\ real low <= sum id gs <= real high.
Proof.
  induction 1 as [|vs views states _ IH]; intros cs low high; cbn [bracket_all].
  { intros [= <- <-]. exists []. split; [constructor|]. rewrite real_nil. simpl. lra. }
  destruct cs as [|c cs]; [easy|]. destruct (bracket vs c) as [[l h]|] eqn:first; [|easy].
  destruct (bracket_all views cs) as [[ls hs]|] eqn:rest; [intros [= <- <-]|easy].
  apply (bracket_sound _ _ _ _ states) in first as (g & ? & ?). apply IH in rest as (gs & ? & ?).
  exists (g :: gs). split; [now constructor|]. rewrite !real_plus, sum_cons. unfold id at 1 3. lra.
Qed.

(** ** Scaling *)

Lemma payoff_over W vs : forall Ms, payoff Ms (map (fun v => over v W) vs) = payoff Ms vs / W.
Proof.
  unfold payoff, Rdiv. induction vs as [|v vs IH]; intros [|M Ms]; simpl; try ring. rewrite IH, Rmult_plus_distr_r.
  f_equal. unfold chance, over, Rdiv. rewrite Rmult_comm, <- sum_scale. apply sum_ext. intros. ring.
Qed.

Lemma best_over W vs g : 0 < W -> best m vs g -> best m (map (fun v => over v W) vs) (g / W).
Proof.
  intros ? [upper least]. assert (0 < / W) by now apply Rinv_0_lt_compat. unfold best. rewrite map_length. split.
  - intros x (Ms & ? & ? & ->). fold (payoff Ms (map (fun v => over v W) vs)). rewrite payoff_over.
    apply Rmult_le_compat_r; [lra|]. apply upper. eauto.
  - intros b bound. replace b with (b * W / W) by (field; lra). apply Rmult_le_compat_r; [lra|].
    apply least. intros x (Ms & ? & ? & ->). fold (payoff Ms vs).
    replace (payoff Ms vs) with (payoff Ms vs / W * W) by (field; lra). apply Rmult_le_compat_r; [lra|].
    apply bound. exists Ms. now rewrite <- payoff_over.
Qed.
End Measurements.
