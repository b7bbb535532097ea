(** * Linear systems whose iteration converges

    Sums over ever longer paths obey s(k+1) = c + M s(k), from s(0) = 0. The evidence gives a solution x = c + Mx, and
    the error x - s(k) is then M^k x. Values have signs, so that it goes to 0 needs a proof of its own: bounds u that
    the absolute values of M^(rounds+1) shrink. A loop that is never entered may have any gain, so an unknown may
    instead have the bound 0, if it has no error after [rounds] steps and reads only unknowns that have that bound. *)

From Coq Require Import Bool Lia Lra QArith Qreals Reals List.
From Spoqpn Require Import Semantics Lists Sums Surds Contraction.
Import ListNotations.
Open Scope R_scope.

Definition combination := list (nat * surd).
Record equation := { constant : surd; terms : combination; solution : surd; bound : Q }.

Definition combined (x : nat -> surd) (c : combination) : surd := ssum (fun '(j, a) => stimes a (x j)) c.
Definition weighted (x : nat -> R) (c : combination) : R := sum (fun '(j, a) => real a * x j) c.

Lemma real_combined x c : real (combined x c) = weighted (fun j => real (x j)) c.
Proof. unfold combined. rewrite real_ssum. apply sum_ext. intros [j a] _. apply real_times. Qed.

Lemma weighted_ext x y c : (forall j a, In (j, a) c -> x j = y j) -> weighted x c = weighted y c.
Proof. intros H. apply sum_ext. intros [j a] E%H. now rewrite E. Qed.

Fixpoint add_unknown (j : nat) (a : surd) (c : combination) : combination :=
  match c with
  | [] => [(j, a)]
  | (i, b) :: rest =>
      if (i =? j)%nat then let b := splus a b in if is_zero b then rest else (i, b) :: rest
      else (i, b) :: add_unknown j a rest
  end.

Lemma weighted_add_unknown x j a c : weighted x (add_unknown j a c) = real a * x j + weighted x c.
Proof.
  unfold weighted. induction c as [|[i b] c IH]; simpl; [easy|].
  destruct (Nat.eqb_spec i j) as [->|]; [|simpl; lra].
  rewrite <- Rplus_assoc, <- Rmult_plus_distr_r, <- real_plus.
  destruct (is_zero _) eqn:E; [rewrite (is_zero_sound _ E); ring|easy].
Qed.

Section System.
Variable system : table equation.

Definition equation_at (i : nat) : equation :=
  match get system i with Some e => e | None => {| constant := []; terms := []; solution := []; bound := 0 |} end.

(** A row times M. *)
Definition substitute (c : combination) : combination :=
  fold_right (fun '(j, a) row =>
    fold_right (fun '(i, b) => add_unknown i (stimes a b)) row (terms (equation_at j))) [] c.

Lemma weighted_substitute x c : weighted x (substitute c) = weighted (fun j => weighted x (terms (equation_at j))) c.
Proof.
  induction c as [|[j a] c IH]; [easy|]. simpl. rewrite <- IH.
  induction (terms (equation_at j)) as [|[i b] row IH']; simpl; [ring|].
  rewrite weighted_add_unknown, IH', real_times. ring.
Qed.

(** M^k x. *)
Fixpoint errors_after (eqs : list equation) (k : nat) : nat -> surd :=
  match k with
  | O => fun i => solution (equation_at i)
  | S k => let x := errors_after eqs k in
           let next := table_of (map (fun e => combined x (terms e)) eqs) in
           fun i => match get next i with Some a => a | None => [] end
  end.

Definition spread (c : combination) : surd :=
  ssum (fun '(j, a) => stimes (magnitude a) (of_Q (bound (equation_at j)))) c.

Definition satisfied (size : nat) (e : equation) : bool :=
  forallb (fun '(j, _) => j <? size)%nat (terms e)
  && seqb (solution e) (splus (constant e) (combined (fun j => solution (equation_at j)) (terms e))).

Definition settles (rounds : nat) (errors : nat -> surd) (i : nat) (e : equation) : bool :=
  if qzero (bound e) then is_zero (errors i) && forallb (fun '(j, _) => qzero (bound (equation_at j))) (terms e)
  else qpositive (bound e) && sltb (spread (Nat.iter rounds substitute (terms e))) (of_Q (bound e)).

Lemma spread_bounds x scale c : 0 <= scale -> (forall j, Rabs (x j) <= scale * Q2R (bound (equation_at j))) ->
  Rabs (weighted x c) <= scale * real (spread c).
Proof.
  intros ? small. unfold spread, weighted. induction c as [|[j a] c IH]; simpl; autorewrite with real in *.
  - rewrite Rabs_R0. lra.
  - eapply Rle_trans; [apply Rabs_triang|]. rewrite Rabs_mult.
    pose proof (Rmult_le_compat _ _ _ _ (Rabs_pos _) (Rabs_pos _) (magnitude_sound a) (small j)). lra.
Qed.
End System.

Definition solved (rounds : nat) (eqs : list equation) : bool :=
  let system := table_of eqs in
  let size := length eqs in
  let errors := errors_after system eqs rounds in
  forallb (fun '(i, e) => satisfied system size e && settles system rounds errors i e) (numbered eqs).

Section Convergence.
Variables (rounds : nat) (eqs : list equation) (s : nat -> nat -> R).
Hypothesis accepted : solved rounds eqs = true.
Hypothesis s_start : forall i, s 0 i = 0.
Hypothesis s_step : forall k i e, nth_error eqs i = Some e -> s (S k) i = real (constant e) + weighted (s k) (terms e).

Let system := table_of eqs.
Let row i := terms (equation_at system i).

(** M^k x, over the reals. *)
Fixpoint error (k i : nat) : R :=
  match k with O => real (solution (equation_at system i)) | S k => weighted (error k) (row i) end.

Lemma equation_at_nth i e : nth_error eqs i = Some e -> equation_at system i = e.
Proof. unfold equation_at, system. rewrite get_table_of. now intros ->. Qed.

Lemma each_accepted i e : nth_error eqs i = Some e ->
  satisfied system (length eqs) e = true /\ settles system rounds (errors_after system eqs rounds) i e = true.
Proof. now intros H%in_numbered%(forallb_in _ _ _ accepted)%andb_true_iff. Qed.

Lemma error_is_difference k : forall i e, nth_error eqs i = Some e -> error k i = real (solution e) - s k i.
Proof.
  induction k as [|k IH]; intros i e E; simpl; unfold row; rewrite (equation_at_nth _ _ E); [rewrite s_start; ring|].
  destruct (each_accepted _ _ E) as [[inside ->%seqb_sound]%andb_true_iff _].
  rewrite (s_step _ _ _ E), real_plus, real_combined.
  enough (weighted (error k) (terms e) + weighted (s k) (terms e)
          = weighted (fun j => real (solution (equation_at system j))) (terms e)) by lra.
  unfold weighted. rewrite <- sum_plus. apply sum_ext.
  intros [j a] J%(forallb_in _ _ _ inside)%Nat.ltb_lt%nth_error_Some.
  destruct (nth_error eqs j) as [e'|] eqn:E'; [|easy]. rewrite (IH _ _ E'), (equation_at_nth _ _ E'). ring.
Qed.

Lemma real_errors_after k : forall i, real (errors_after system eqs k i) = error k i.
Proof.
  induction k as [|k IH]; intros i; [easy|]. simpl. unfold row, equation_at, system.
  rewrite !get_table_of, nth_error_map. destruct (nth_error eqs i); [|easy]. simpl.
  rewrite real_combined. apply weighted_ext. auto.
Qed.

Lemma error_by_powers n : forall k i, error (S n + k) i = weighted (error k) (Nat.iter n (substitute system) (row i)).
Proof.
  induction n as [|n IH]; intros k i; [easy|]. rewrite Nat.add_succ_comm, IH. symmetry. apply weighted_substitute.
Qed.

Lemma no_error_without_bound k : (rounds <= k)%nat ->
  forall i, qzero (bound (equation_at system i)) = true -> error k i = 0.
Proof.
  assert (forall i, qzero (bound (equation_at system i)) = true -> error rounds i = 0 /\
    forallb (fun '(j, _) => qzero (bound (equation_at system j))) (row i) = true) as closed.
  { intros i. destruct (nth_error eqs i) as [e|] eqn:E.
    - destruct (each_accepted _ _ E) as [_ H]. unfold settles, row in *. rewrite (equation_at_nth _ _ E).
      intros Z. rewrite Z in H. apply andb_true_iff in H as [H%is_zero_sound ?]. now rewrite <- real_errors_after.
    - destruct rounds; simpl; unfold row, equation_at at 1 2 4, system; now rewrite get_table_of, E. }
  induction 1 as [|k _ IH]; intros i [? reads]%closed; [easy|].
  cbn [error]. apply sum_zero. intros [j a] ->%(forallb_in _ _ _ reads)%IH. ring.
Qed.

Lemma error_vanishes i eps : 0 < eps -> exists K, forall k, (K <= k)%nat -> Rabs (error k i) < eps.
Proof.
  apply (errors_vanish (length eqs) rounds (S rounds) error (fun i => Q2R (bound (equation_at system i)))
    (fun i => real (spread system (Nat.iter rounds (substitute system) (row i))))); [lia|]. clear i. intros i.
  destruct (qzero (bound (equation_at system i))) eqn:Z; [left; auto using qzero_sound, no_error_without_bound|right].
  destruct (nth_error eqs i) as [e|] eqn:E; [|unfold equation_at, system in Z; now rewrite get_table_of, E in Z].
  destruct (each_accepted _ _ E) as [_ H]. unfold settles in H. rewrite <- (equation_at_nth _ _ E), Z in H.
  apply andb_true_iff in H as [positive shrinks%sltb_sound]. rewrite real_of_Q in shrinks. repeat split.
  - apply nth_error_Some. congruence.
  - generalize (qpositive_spec (bound (equation_at system i))). now rewrite positive.
  - exact shrinks.
  - intros scale k ? ?. rewrite error_by_powers. now apply spread_bounds.
Qed.
End Convergence.

(** Whatever starts at 0 and obeys the equations step by step converges to their solution. *)
Theorem solved_converges rounds eqs : solved rounds eqs = true -> forall s : nat -> nat -> R,
  (forall i, s O i = 0) ->
  (forall k i e, nth_error eqs i = Some e ->
     s (S k) i = real (constant e) + sum (fun '(j, a) => real a * s k j) (terms e)) ->
  forall i e, nth_error eqs i = Some e -> Un_cv (fun k => s k i) (real (solution e)).
Proof.
  intros accepted s start step i e E eps [K small]%(error_vanishes _ _ accepted i). exists K. intros k late%small.
  unfold R_dist. now rewrite Rabs_minus_sym, <- (error_is_difference _ _ _ accepted start step k i e E).
Qed.
