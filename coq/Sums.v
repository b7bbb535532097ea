(** * Finite sums of reals *)

From Coq Require Import Lra Permutation Reals List.
From Spoqpn Require Import Semantics.
Import ListNotations.
Open Scope R_scope.

Lemma sum_nil {A} (f : A -> R) : sum f [] = 0.
Proof. reflexivity. Qed.

Lemma sum_cons {A} (f : A -> R) a l : sum f (a :: l) = f a + sum f l.
Proof. reflexivity. Qed.

Lemma sum_app {A} (f : A -> R) l l' : sum f (l ++ l') = sum f l + sum f l'.
Proof. induction l; simpl; lra. Qed.

Lemma sum_map {A B} (f : B -> R) (g : A -> B) l : sum f (map g l) = sum (fun a => f (g a)) l.
Proof. induction l; simpl; lra. Qed.

Lemma sum_flat_map {A B} (f : B -> R) (g : A -> list B) l : sum f (flat_map g l) = sum (fun a => sum f (g a)) l.
Proof. induction l; simpl; rewrite ?sum_app; lra. Qed.

Lemma sum_filter {A} (f : A -> R) test l : sum f (filter test l) = sum (fun a => if test a then f a else 0) l.
Proof. induction l as [|a l]; simpl; [|destruct (test a); simpl]; lra. Qed.

Lemma sum_le {A} (f g : A -> R) l : (forall a, In a l -> f a <= g a) -> sum f l <= sum g l.
Proof. induction l; simpl; intros H; [lra|]. apply Rplus_le_compat; auto. Qed.

Lemma sum_ext {A} (f g : A -> R) l : (forall a, In a l -> f a = g a) -> sum f l = sum g l.
Proof. induction l; simpl; intros H; [easy|]. f_equal; auto. Qed.

Lemma sum_zero {A} (f : A -> R) l : (forall a, In a l -> f a = 0) -> sum f l = 0.
Proof. induction l; simpl; intros H; [easy|]. rewrite H, IHl by auto. lra. Qed.

Lemma sum_plus {A} (f g : A -> R) l : sum (fun a => f a + g a) l = sum f l + sum g l.
Proof. induction l; simpl; lra. Qed.

Lemma sum_scale {A} c (f : A -> R) l : sum (fun a => c * f a) l = c * sum f l.
Proof. induction l; simpl; [|rewrite IHl]; lra. Qed.

Lemma sum_swap {A B} (f : A -> B -> R) l l' :
  sum (fun a => sum (f a) l') l = sum (fun b => sum (fun a => f a b) l) l'.
Proof. induction l; simpl; [now rewrite sum_zero|]. now rewrite sum_plus, IHl. Qed.

Lemma sum_permutation {A} (f : A -> R) l l' : Permutation l l' -> sum f l = sum f l'.
Proof. induction 1; simpl; lra. Qed.

Lemma sum_nonneg {A} (f : A -> R) l : (forall a, In a l -> 0 <= f a) -> 0 <= sum f l.
Proof. intros H. rewrite <- (sum_zero (fun _ => 0) l) by easy. now apply sum_le. Qed.

Lemma term_le_sum {A} (f : A -> R) l a : (forall b, In b l -> 0 <= f b) -> In a l -> f a <= sum f l.
Proof.
  intros H (before & behind & ->)%in_split. rewrite sum_app. simpl.
  assert (0 <= sum f before /\ 0 <= sum f behind); [|lra].
  split; apply sum_nonneg; auto with datatypes.
Qed.

Lemma positive_term {A} (f : A -> R) l : 0 < sum f l -> exists a, In a l /\ 0 < f a.
Proof.
  induction l as [|a l IH]; simpl; intros H; [lra|].
  destruct (Rlt_le_dec 0 (f a)); [eauto|]. destruct IH as (b & ? & ?); [lra|eauto].
Qed.

(** A sum in which only one member of a list without repetitions takes part. *)
Lemma sum_single {A} (f : A -> R) l a : NoDup l -> In a l -> (forall b, In b l -> b <> a -> f b = 0) -> sum f l = f a.
Proof.
  intros distinct (before & behind & ->)%in_split H. apply NoDup_remove_2 in distinct.
  rewrite sum_app. simpl. rewrite !sum_zero; [lra|..].
  all: intros b ?; apply H; [|intros ->]; auto with datatypes.
Qed.
