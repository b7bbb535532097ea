(** * One path for each configuration

    A graph may merge nodes, merge branches into one edge, put transitions to sleep, leave out interleavings and have
    cycles. If it meets four local [obligations], every trace that counts is spelled by exactly one path from its root.
    Nothing here knows what a step does. *)

From Coq Require Import Arith Bool Lia List.
From Spoqpn Require Import Traces.
Import ListNotations.

(** The members of [l] that come before [t]. *)
Fixpoint earlier (t : nat) (l : list nat) : list nat :=
  match l with [] => [] | s :: rest => if s =? t then [] else s :: earlier t rest end.

Lemma earlier_total s t l : In s l -> In t l -> s <> t -> In s (earlier t l) \/ In t (earlier s l).
Proof.
  induction l as [|x l IH]; simpl; [easy|].
  destruct (Nat.eqb_spec x t), (Nat.eqb_spec x s); simpl; intuition congruence.
Qed.

Section OnePath.
Context {A : Type} (tr : A -> nat) (dep : nat -> nat -> bool).
Hypothesis dep_refl : forall t, dep t t = true.
Hypothesis dep_sym : forall s t, dep s t = dep t s.
Notation teq := (teq tr dep).
Notation first := (first tr dep).

(** A run is [live] if something that counts may come of it. *)
Variables live counts : list A -> Prop.
Hypothesis counts_teq : forall u v, teq u v -> counts u -> counts v.
Hypothesis counts_prefix : forall u v, counts (u ++ v) -> live u.

(** [next n a] is the end of the edge that the step [a] belongs to. [holds n u] says that what the node [n] holds is
    true after the run [u]. *)
Context {node : Type}.
Variables (moves : node -> list nat) (sleep : node -> nat -> Prop) (next : node -> A -> option node).
Variable holds : node -> list A -> Prop.

Record obligations : Prop := {
  merging : forall n u a n', holds n u -> next n a = Some n' -> holds n' (u ++ [a]);
  sleeping : forall n u a n', holds n u -> next n a = Some n' ->
    In (tr a) (moves n) /\ ~ sleep n (tr a) /\
    forall t, sleep n' t <-> (sleep n t \/ In t (earlier (tr a) (moves n))) /\ dep (tr a) t = false;
  branching : forall n u a, holds n u -> In (tr a) (moves n) -> ~ sleep n (tr a) -> live (u ++ [a]) ->
    next n a <> None;
  reduction : forall n u w, holds n u -> counts (u ++ w) -> w <> [] -> exists t, In t (moves n) /\ first t w }.
Hypothesis met : obligations.

Fixpoint walk (n : node) (p : list A) : option node :=
  match p with [] => Some n | a :: rest => match next n a with Some n' => walk n' rest | None => None end end.

(** A continuation is awake if nothing that sleeps is first in it. *)
Definition awake (n : node) (w : list A) : Prop := forall t, sleep n t -> ~ first t w.

Lemma walk_awake p : forall n u, holds n u -> walk n p <> None -> awake n p.
Proof.
  induction p as [|a p IH]; simpl; intros n u H path t asleep F; [easy|].
  destruct (next n a) as [child|] eqn:edge; [|easy]. destruct (sleeping met _ _ _ _ H edge) as (_ & fires & sleeps).
  apply first_cons in F as [<-|[independent F]]; [easy|].
  apply (IH _ _ (merging met _ _ _ _ H edge) path t); [apply sleeps|]; auto.
Qed.

Lemma path_starts_with_move n u a p : holds n u -> walk n (a :: p) <> None -> In (tr a) (moves n).
Proof. simpl. intros H path. destruct (next n a) eqn:edge; [|easy]. apply (sleeping met _ _ _ _ H edge). Qed.

(** An earlier move that could come first sleeps in the child, and stays asleep until it would have to fire. *)
Lemma path_starts_earliest n u b p t : holds n u -> walk n (b :: p) <> None -> first t (b :: p) -> t <> tr b ->
  ~ In t (earlier (tr b) (moves n)).
Proof.
  simpl. intros H path F other before. destruct (next n b) as [child|] eqn:edge; [|easy].
  apply first_cons in F as [F|[independent F]]; [congruence|].
  apply (walk_awake p _ _ (merging met _ _ _ _ H edge) path t); [apply (sleeping met _ _ _ _ H edge)|]; auto.
Qed.

Theorem at_most_one p : forall p' n u, holds n u -> walk n p <> None -> walk n p' <> None -> teq p p' -> p = p'.
Proof.
  induction p as [|a p IH]; intros [|b p'] n u H path path' E; auto; try now apply teq_length in E.
  destruct (Nat.eq_dec (tr a) (tr b)) as [alike|different].
  - destruct (teq_cancel _ _ dep_refl dep_sym _ _ _ _ E alike) as [<- E']. simpl in *.
    destruct (next n a) as [child|] eqn:edge; [|easy].
    f_equal. apply (IH _ child (u ++ [a])); auto. apply (merging met _ _ _ _ H edge).
  - exfalso. destruct (earlier_total (tr a) (tr b) (moves n)) as [before|before]; eauto using path_starts_with_move.
    + apply (path_starts_earliest _ _ _ _ (tr a) H path'); auto.
      apply (first_teq _ _ dep_refl dep_sym _ _ _ E), first_cons. auto.
    + apply (path_starts_earliest _ _ _ _ (tr b) H path); auto.
      apply (first_teq _ _ dep_refl dep_sym _ _ _ (teq_sym _ _ dep_sym _ _ E)), first_cons. auto.
Qed.

Lemma earliest_first w l : (exists t, In t l /\ first t w) ->
  exists t, In t l /\ first t w /\ forall s, In s (earlier t l) -> ~ first s w.
Proof.
  induction l as [|x l IH]; intros (t & listed & F); [easy|]. destruct (to_front tr dep x w) eqn:front.
  - exists x. simpl. rewrite Nat.eqb_refl. repeat split; auto. unfold Traces.first. now rewrite front.
  - destruct listed as [->|listed]; [easy|]. destruct IH as (t' & listed' & F' & least); [eauto|].
    exists t'. simpl. repeat split; auto. destruct (x =? t'); [easy|]. intros s [<-|?]; auto.
Qed.

(** The path goes by the earliest move that is first in [w]. The induction is on the length of [w], for all nodes at
    once, so it does not matter where edges lead. *)
Theorem at_least_one w n u : holds n u -> counts (u ++ w) -> awake n w -> exists p, teq w p /\ walk n p <> None.
Proof.
  remember (length w) as k eqn:size. revert w n u size. induction k as [|k IH]; intros w n u size H C wakeful.
  { destruct w; [|easy]. exists []. split; [apply teq_refl|easy]. }
  destruct (earliest_first w (moves n)) as (t & move & F & least).
  { apply (reduction met _ _ _ H C). now destruct w. }
  assert (fires : ~ sleep n t) by (intros asleep; exact (wakeful _ asleep F)).
  destruct (to_front tr dep t w) as [[a rest]|] eqn:front; [|easy]. apply to_front_sound in front as [<- E].
  assert (C' : counts ((u ++ [a]) ++ rest)).
  { rewrite <- app_assoc. exact (counts_teq _ _ (teq_app _ _ u _ _ E) C). }
  pose proof (branching met _ _ _ H move fires (counts_prefix _ _ C')) as leads.
  destruct (next n a) as [child|] eqn:edge; [|easy].
  destruct (IH rest child (u ++ [a])) as (p & E' & path); auto.
  - apply teq_length in E. simpl in E. lia.
  - apply (merging met _ _ _ _ H edge).
  - intros s [asleep independent]%(sleeping met _ _ _ _ H edge) Fs.
    assert (first s w).
    { apply (first_teq _ _ dep_refl dep_sym _ _ _ (teq_sym _ _ dep_sym _ _ E)), first_cons. auto. }
    destruct asleep; [eapply wakeful|eapply least]; eauto.
  - exists (a :: p). simpl. rewrite edge. eauto using teq_trans, teq_skip.
Qed.
End OnePath.
