(** * Which qubits may have left |0> after a program

    A reset puts its qubit back. Strings on that qubit are then pruned again, which keeps the quantities of a loop few
    if each round clears its registers. *)

From Coq Require Import Arith Bool FunctionalExtensionality NArith Reals List.
From Spoqpn Require Import Semantics Lists Vectors Paulis Observables Channels Programs Frames.
Import ListNotations.

Definition after_action (touched : N) (a : action) : N :=
  match a with Reset q => N.clearbit touched (N.of_nat q) | _ => N.lor touched (set_of (action_qubits a)) end.

Definition after_instruction (touched : N) '((condition, actions) : expression variable * list action) : N :=
  let taken := fold_left after_action actions touched in
  match condition with Number 1 => taken | _ => N.lor touched taken end.

Definition touched_after (p : program) (touched : N) : N := fold_left after_instruction p touched.

Section Soundness.
Variable n : nat.

Definition leaves_untouched (before after : N) (bs : list branch) : Prop :=
  forall b rho, In b bs -> untouched n before rho -> untouched n after (apply (snd b) rho).

Lemma untouched_in_turn {T} (next : N -> T -> N) (f : T -> valuation -> list branch) :
  (forall a touched s, leaves_untouched touched (next touched a) (f a s)) ->
  forall l touched s, leaves_untouched touched (fold_left next l touched) (in_turn f l s).
Proof.
  intros H. induction l as [|a l IH]; intros touched s b rho; [intros [<-|[]]; cbn [snd]; now rewrite apply_identity|].
  intros (first & second & ? & ? & ->)%in_followed idle. cbn [snd fold_left]. rewrite apply_and_then.
  eapply IH; [eassumption|]. eapply H; eassumption.
Qed.

Lemma subset_lor_l s t : subset s (N.lor s t) = true.
Proof. apply subset_spec. intros i H. now rewrite digit_lor, H. Qed.

Lemma action_untouched a touched s :
  leaves_untouched touched (N.lor touched (set_of (action_qubits a))) (outcomes a s).
Proof.
  intros b rho [acts _]%(outcomes_confined _ _ a (incl_refl _) (incl_refl _)) idle.
  apply (untouched_apply _ _ _ _ _ acts), (untouched_more _ touched); auto using subset_lor_l.
  intros q acted%member_in. now rewrite digit_lor, digit_set_of, acted, orb_true_r.
Qed.

Lemma reset_untouched q touched s : leaves_untouched touched (N.clearbit touched (N.of_nat q)) (outcomes (Reset q) s).
Proof.
  intros b rho branch idle psi k listed small. rewrite digit_clearbit. destruct (Nat.eqb_spec k q) as [->|other].
  - intros _. destruct branch as [<-|[]]. apply in_flat_map in listed as (K & kraus & (phi & <- & _)%in_map_iff).
    extensionality x. simpl. rewrite diagonal_at. destruct kraus as [<-|[<-|[]]]; unfold matrix.
    all: destruct (digit x q); complex_ring.
  - rewrite andb_true_r. intros clear. apply (action_untouched _ _ _ _ _ branch idle); auto.
    apply Nat.eqb_neq in other. rewrite digit_lor, digit_set_of, clear. cbn. now rewrite other.
Qed.

Theorem touched_after_sound p touched s : leaves_untouched touched (touched_after p touched) (branches p s).
Proof.
  apply untouched_in_turn. clear. intros [condition actions] touched s.
  assert (taken : leaves_untouched touched (fold_left after_action actions touched) (in_turn outcomes actions s)).
  { apply untouched_in_turn. intros [] ? ?; (apply reset_untouched || apply action_untouched). }
  assert (leaves_untouched touched (N.lor touched (fold_left after_action actions touched))
    (in_turn outcomes (if holds s condition then actions else []) s)).
  { intros b rho branch idle. destruct (holds s condition).
    - rewrite N.lor_comm. eauto using untouched_more, subset_lor_l.
    - destruct branch as [<-|[]]. cbn [snd]. rewrite apply_identity. eauto using untouched_more, subset_lor_l. }
  destruct condition as [|[|[]|]| |]; assumption.
Qed.
End Soundness.
