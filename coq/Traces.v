(** * Runs up to swaps

    Two sequences of steps are one Mazurkiewicz trace, [teq], if swapping independent neighbours turns one into the
    other. A transition is [first] in a trace if swaps can bring its step to the front. The file ends by showing that
    [teq] is the definition's [same]. *)

From Coq Require Import Arith Bool Lia Relations List.
From Spoqpn Require Import Semantics.
Import ListNotations.
Open Scope nat_scope.

Section Traces.
(** A step is a branch of the transition [tr]. *)
Context {A : Type} (tr : A -> nat) (dep : nat -> nat -> bool).
Hypothesis dep_refl : forall t, dep t t = true.
Hypothesis dep_sym : forall s t, dep s t = dep t s.

Inductive teq : list A -> list A -> Prop :=
| teq_refl u : teq u u
| teq_skip a u v : teq u v -> teq (a :: u) (a :: v)
| teq_swap a b u : dep (tr a) (tr b) = false -> teq (a :: b :: u) (b :: a :: u)
| teq_trans u v w : teq u v -> teq v w -> teq u w.
Hint Constructors teq : core.

Lemma teq_sym u v : teq u v -> teq v u.
Proof. induction 1; eauto. Qed.

Lemma teq_length u v : teq u v -> length u = length v.
Proof. induction 1; simpl; congruence. Qed.

Lemma teq_app p u v : teq u v -> teq (p ++ u) (p ++ v).
Proof. induction p; simpl; auto. Qed.

(** The step of [t] and the rest of [w], if swaps can bring that step to the front. *)
Fixpoint to_front (t : nat) (w : list A) : option (A * list A) :=
  match w with
  | [] => None
  | a :: rest =>
      if tr a =? t then Some (a, rest)
      else if dep (tr a) t then None
      else match to_front t rest with Some (b, rest') => Some (b, a :: rest') | None => None end
  end.
Definition first (t : nat) (w : list A) : Prop := to_front t w <> None.

Lemma to_front_sound t w : forall a rest, to_front t w = Some (a, rest) -> tr a = t /\ teq w (a :: rest).
Proof.
  induction w as [|x w IH]; simpl; intros a rest H; [easy|].
  destruct (Nat.eqb_spec (tr x) t); [inversion H; subst; auto|].
  destruct (dep (tr x) t) eqn:independent; [easy|].
  destruct (to_front t w) as [[b rest']|]; inversion H; subst.
  destruct (IH _ _ eq_refl) as [<- E]. eauto.
Qed.

(** Swaps change neither the step that comes to the front, nor the trace that is left. *)
Lemma to_front_teq t w w' : teq w w' -> forall a rest, to_front t w = Some (a, rest) ->
  exists rest', to_front t w' = Some (a, rest') /\ teq rest rest'.
Proof.
  induction 1 as [|x u v E IH|x y u D|u v w _ IH1 _ IH2]; simpl; intros a rest H.
  - eauto.
  - destruct (tr x =? t); [inversion H; subst; eauto|].
    destruct (dep (tr x) t); [easy|]. destruct (to_front t u) as [[b rest']|]; inversion H; subst.
    destruct (IH _ _ eq_refl) as (rest & -> & E'). eauto.
  - destruct (Nat.eqb_spec (tr x) t) as [X|X], (Nat.eqb_spec (tr y) t) as [Y|Y].
    + now rewrite X, Y, dep_refl in D.
    + subst t. rewrite dep_sym, D. inversion H; subst; eauto.
    + subst t. rewrite D in H. inversion H; subst; eauto.
    + destruct (dep (tr x) t), (dep (tr y) t); try easy.
      destruct (to_front t u) as [[b rest']|]; inversion H; subst; eauto.
  - destruct (IH1 _ _ H) as (rest1 & H1 & E1), (IH2 _ _ H1) as (rest2 & H2 & E2). eauto.
Qed.

Lemma first_teq t w w' : teq w w' -> first t w -> first t w'.
Proof.
  unfold first. intros E F. destruct (to_front t w) as [[a rest]|] eqn:front; [|easy].
  now destruct (to_front_teq _ _ _ E _ _ front) as (rest' & -> & _).
Qed.

Lemma first_cons t a w : first t (a :: w) <-> tr a = t \/ dep (tr a) t = false /\ first t w.
Proof.
  unfold first. simpl.
  destruct (Nat.eqb_spec (tr a) t), (dep (tr a) t), (to_front t w) as [[? ?]|]; intuition congruence.
Qed.

(** A transition is first with only one of its branches. *)
Lemma teq_cancel a b u v : teq (a :: u) (b :: v) -> tr a = tr b -> a = b /\ teq u v.
Proof.
  intros E alike. destruct (to_front_teq (tr a) _ _ E a u) as (rest & front & E'); simpl in *.
  - now rewrite Nat.eqb_refl.
  - rewrite alike, Nat.eqb_refl in front. inversion front; subst; auto.
Qed.
End Traces.

Section Same.
Variables (m : model) (q : question) (dep : nat -> nat -> bool).
Hypothesis dep_spec : forall i j, dep i j = false <-> scheduled q = false /\ ~ dependent m q i j /\ i <> j.
Context {A : Type}.
Implicit Types u v : list (nat * A).

Lemma same_cons a u v : same m q u v -> same m q (a :: u) (a :: v).
Proof.
  induction 1 as [u v []| |]; [apply rt_step|apply rt_refl|eapply rt_trans; eassumption].
  now apply (swap_neighbours m q (a :: _)).
Qed.

Theorem teq_same u v : teq fst dep u v -> same m q u v.
Proof.
  induction 1 as [| |a b u (free & independent & _)%dep_spec|].
  - apply rt_refl.
  - now apply same_cons.
  - now apply rt_step, (swap_neighbours m q []).
  - eapply rt_trans; eassumption.
Qed.

(** The converse needs steps that depend on themselves, as those of transitions do that consume a token. *)
Theorem same_teq u v : Forall (fun a => dependent m q (fst a) (fst a)) u -> same m q u v -> teq fst dep u v.
Proof.
  intros real E. enough (teq fst dep u v /\ incl v u) by easy. rewrite Forall_forall in real.
  induction E as [u v [front a b back free independent]| |u v w _ IH1 _ IH2].
  - split; [apply teq_app, teq_swap, dep_spec|intros x; rewrite !in_app_iff; simpl; tauto].
    repeat split; auto. intros E. apply independent. rewrite <- E. auto with datatypes.
  - split; [apply teq_refl|apply incl_refl].
  - destruct (IH1 real) as [E1 I1]. destruct IH2 as [E2 I2]; [auto|].
    split; [eapply teq_trans|eapply incl_tran]; eassumption.
Qed.
End Same.
