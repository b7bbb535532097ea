(** * Errors that shrink go to 0

    [error k i] is the error of the i-th of finitely many unknowns after k steps. If [period] more steps shrink the box
    whose sides are the [radius]es, then every error goes to 0. *)

From Coq Require Import Lia Lra Reals List.
From Spoqpn Require Import Semantics Sums.
Open Scope R_scope.

(** Finitely many conditions, each of which holds from some number up, hold together. *)
Lemma common_bound {A} (good : R -> Prop) (P : A -> R -> Prop) (l : list A) least :
  good least -> (forall a x y, x <= y -> P a x -> P a y) -> (forall a, In a l -> exists x, good x /\ P a x) ->
  exists x, good x /\ least <= x /\ forall a, In a l -> P a x.
Proof.
  intros start upwards. induction l as [|a l IH]; intros each; [exists least; now repeat split; try lra|].
  destruct IH as (x & ? & ? & ?), (each a) as (y & ? & ?); auto with datatypes.
  destruct (Rle_lt_dec x y); [exists y|exists x]; repeat split; try easy; try lra.
  all: intros b [<-|?]; eauto using Rlt_le.
Qed.

Section Contraction.
Variables (size first period : nat) (error : nat -> nat -> R) (radius shrunk : nat -> R).

Definition within (scale : R) (k : nat) : Prop := forall i, Rabs (error k i) <= scale * radius i.

Hypothesis period_positive : (0 < period)%nat.
Hypothesis each_unknown : forall i,
  (radius i = 0 /\ forall k, (first <= k)%nat -> error k i = 0) \/
  ((i < size)%nat /\ 0 < radius i /\ shrunk i < radius i /\
   forall scale k, 0 <= scale -> within scale k -> Rabs (error (period + k) i) <= scale * shrunk i).

Lemma radius_nonneg i : 0 <= radius i.
Proof. destruct (each_unknown i); lra. Qed.

Lemma within_more x y k : x <= y -> within x k -> within y k.
Proof. intros ? H i. eapply Rle_trans; [apply H|]. now apply Rmult_le_compat_r; [apply radius_nonneg|]. Qed.

Lemma within_some k : (first <= k)%nat -> exists scale, within scale k.
Proof.
  intros late.
  destruct (common_bound (fun _ => True) (fun i x => Rabs (error k i) <= x * radius i) (seq 0 size) 0)
    as (x & _ & _ & H); [easy|..].
  - intros i x y ? ?. pose proof (radius_nonneg i). nra.
  - intros i _. exists (Rabs (error k i) / radius i). split; [easy|].
    destruct (each_unknown i) as [[-> ->]|?]; [rewrite Rabs_R0; lra|easy|right; field; lra].
  - exists x. intros i. destruct (each_unknown i) as [[-> ->]|[? _]]; [rewrite Rabs_R0; lra|easy|].
    apply H, in_seq. lia.
Qed.

Lemma common_rate : exists rate, 0 <= rate < 1 /\
  forall scale k, (first <= k)%nat -> 0 <= scale -> within scale k -> within (rate * scale) (period + k).
Proof.
  destruct (common_bound (fun x => x < 1) (fun i x => 0 < radius i -> shrunk i <= x * radius i) (seq 0 size) 0)
    as (rate & ? & ? & H); [lra|intros; nra|..].
  - intros i _. destruct (each_unknown i) as [[? _]|(_ & ? & ? & _)]; [exists 0; lra|].
    exists (shrunk i / radius i). assert (shrunk i / radius i * radius i = shrunk i) by (field; lra). nra.
  - exists rate. split; [easy|]. intros scale k ? ? small i.
    destruct (each_unknown i) as [[-> ->]|(? & ? & _ & step)]; [rewrite Rabs_R0; lra|lia|].
    specialize (step scale k). assert (shrunk i <= rate * radius i) by (apply H; [apply in_seq; lia|easy]).
    eapply Rle_trans; [now apply step|nra].
Qed.

(** From [first] on, the errors are bounded by a geometric sequence. *)
Lemma geometric_decay : exists rate scale, 0 <= rate < 1 /\ 0 <= scale /\
  forall n k, (first + n * period <= k)%nat -> within (rate ^ n * scale) k.
Proof.
  destruct common_rate as (rate & ? & step).
  destruct (common_bound (fun _ => True) (fun k x => within x k) (seq first period) 0) as (scale & _ & ? & early).
  { easy. } { intros k x y. apply within_more. } { intros k [[x ?]%within_some _]%in_seq. eauto. }
  exists rate, scale. do 2 (split; [easy|]). induction n as [|n IH]; intros k late; simpl.
  - rewrite Rmult_1_l. induction k as [k IH] using lt_wf_ind.
    destruct (le_lt_dec (first + period) k); [|apply early, in_seq; lia].
    replace k with (period + (k - period))%nat by lia.
    apply (within_more (rate * scale)); [nra|]. apply step; [lia|easy|apply IH; lia].
  - replace k with (period + (k - period))%nat by lia. rewrite Rmult_assoc.
    apply step; [lia| |apply IH; lia]. now apply Rmult_le_pos; [apply pow_le|].
Qed.

Theorem errors_vanish i eps : 0 < eps -> exists K, forall k, (K <= k)%nat -> Rabs (error k i) < eps.
Proof.
  intros ?. destruct geometric_decay as (rate & scale & ? & ? & decay).
  assert (0 <= scale * radius i) by (now apply Rmult_le_pos; [|apply radius_nonneg]).
  destruct (pow_lt_1_zero rate) with (y := eps / (scale * radius i + 1)) as [n small].
  { now rewrite Rabs_pos_eq. } { apply Rdiv_lt_0_compat; lra. }
  exists (first + n * period)%nat. intros k late. eapply Rle_lt_trans; [apply (decay n k late)|].
  specialize (small n (le_n n)). assert (0 <= rate ^ n) by now apply pow_le. rewrite Rabs_pos_eq in small by easy.
  apply (Rmult_lt_compat_r (scale * radius i + 1)) in small; [|lra].
  unfold Rdiv in small. rewrite Rmult_assoc, Rinv_l in small; lra.
Qed.
End Contraction.
