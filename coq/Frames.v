(** * A program touches only what its text names *)

From Coq Require Import Bool FunctionalExtensionality NArith Reals List.
From Spoqpn Require Import Semantics Lists Vectors Paulis Observables Programs.
Import ListNotations.

Definition program_qubits (p : program) : list qubit := flat_map action_qubits (actions_of p).
Definition program_writes (p : program) : list variable := flat_map action_writes (actions_of p).

(** ** What it changes *)

Definition confined (qs : list qubit) (vs : list variable) (f : valuation -> list branch) : Prop :=
  forall s b, In b (f s) -> Forall (acts_on qs) (snd b) /\ forall v, ~ In v vs -> fst b v = s v.

Lemma and_then_acts qs c d : Forall (acts_on qs) c -> Forall (acts_on qs) d -> Forall (acts_on qs) (and_then c d).
Proof.
  rewrite !Forall_forall. intros Hc Hd M (L & ? & (K & <- & ?)%in_map_iff)%in_flat_map. apply product_acts; auto.
Qed.

Lemma twirls_act qs rs : incl rs qs -> Forall (acts_on qs) (fold_right and_then [identity] (map twirl rs)).
Proof.
  induction rs; [repeat constructor|]. intros [? ?]%incl_cons_inv. apply and_then_acts; auto.
  apply Forall_map, Forall_forall. auto using scaled_acts, letter_acts.
Qed.

Lemma outcomes_confined qs vs a : incl (action_qubits a) qs -> incl (action_writes a) vs -> confined qs vs (outcomes a).
Proof.
  intros Hq Hv s. apply Forall_forall.
  assert (assigned : forall v z, In v vs -> forall u, ~ In u vs -> assign s v z u = s u).
  { intros v z ? u ?. unfold assign. now destruct (Nat.eqb_spec u v) as [->|]. }
  assert (weighted : forall p c, Forall (acts_on qs) c -> Forall (acts_on qs) (with_probability p c)).
  { intros p c H. apply Forall_map. revert H. apply Forall_impl, scaled_acts. }
  destruct a as [cs g q| | |P [v|]| |errors| | |]; cbn [outcomes map action_qubits action_writes] in *.
  all: repeat apply Forall_cons; try apply Forall_nil; try split; cbn [fst snd].
  all: auto 6 using identity_acts, matrix_acts, added_acts, scaled_acts, projector_acts, twirls_act with datatypes.
  - apply incl_cons_inv in Hq as []. auto using controlled_acts, gate_acts.
  - apply Forall_map, Forall_forall. intros [p P] ?. split; [|easy]. apply weighted. constructor; [|easy].
    apply pauli_acts. intros q ?. apply Hq, in_flat_map. now exists (p, P).
Qed.

Lemma in_turn_confined {T} qs vs (f : T -> valuation -> list branch) l :
  (forall a, In a l -> confined qs vs (f a)) -> confined qs vs (in_turn f l).
Proof.
  induction l as [|a l IH]; intros H s b; [intros [<-|[]]; repeat constructor|].
  intros (first & second & [? E]%H & [? E']%IH & ->)%in_followed; auto with datatypes.
  split; [now apply and_then_acts|]. intros v ?. simpl. now rewrite E', E.
Qed.

Lemma incl_flat_map {A B} (f : A -> list B) l a : In a l -> incl (f a) (flat_map f l).
Proof. intros ? b ?. apply in_flat_map. eauto. Qed.

Theorem branches_confined p : confined (program_qubits p) (program_writes p) (branches p).
Proof.
  apply in_turn_confined. intros [condition actions] inside s. apply in_turn_confined. intros a Ha.
  assert (In a (actions_of p)) by (apply (incl_flat_map snd p _ inside); now destruct holds).
  apply outcomes_confined; now apply incl_flat_map.
Qed.

(** ** What it reads *)

Definition program_reads (p : program) : list variable :=
  flat_map (fun i => atoms (fst i)) p ++ flat_map action_reads (actions_of p).

Section Patch.
Variables (vs : list variable) (other : valuation).

(** The variables [vs] take their values from [other]. *)
Definition patch (s : valuation) : valuation := fun v => if member v vs then other v else s v.
Definition avoids (us : list variable) : Prop := forall v, In v us -> member v vs = false.
Definition ignores (f : valuation -> list branch) : Prop :=
  forall s, f (patch s) = map (fun b => (patch (fst b), snd b)) (f s).

Lemma evaluate_patch s e : avoids (atoms e) -> evaluate (patch s) e = evaluate s e.
Proof.
  unfold avoids. induction e as [v| |e IH|o e IH f IH']; simpl; intros H; rewrite ?IH, ?IH'; auto with datatypes.
  unfold patch. rewrite H; auto.
Qed.

Lemma assign_patch s v z : member v vs = false -> assign (patch s) v z = patch (assign s v z).
Proof. intros H. extensionality u. unfold assign, patch. destruct (Nat.eqb_spec u v) as [->|]; now rewrite ?H. Qed.

Lemma outcomes_ignore a : avoids (action_reads a) -> avoids (action_writes a) -> ignores (outcomes a).
Proof.
  intros R W s. destruct a as [| | |P [v|]| |errors| | |]; try easy; simpl.
  all: rewrite ?evaluate_patch, ?assign_patch; auto with datatypes; try now (apply W; left).
  rewrite map_map. f_equal. apply map_ext. now intros [].
Qed.

Lemma in_turn_ignores {T} (f : T -> valuation -> list branch) l :
  (forall a, In a l -> ignores (f a)) -> ignores (in_turn f l).
Proof.
  induction l as [|a l IH]; intros H s; [easy|]. cbn [in_turn]. rewrite H by now left.
  induction (f a s) as [|[s' c] bs IH']; [easy|]. simpl. rewrite IH', IH, map_app, !map_map by auto with datatypes.
  f_equal. apply map_ext. now intros [].
Qed.

Theorem branches_ignore p : avoids (program_reads p) -> avoids (program_writes p) -> ignores (branches p).
Proof.
  intros R W. apply in_turn_ignores. intros [condition actions] inside s. unfold holds. rewrite evaluate_patch.
  - apply in_turn_ignores. intros a Ha.
    assert (In a (actions_of p)) by (apply (incl_flat_map snd p _ inside); now destruct is_true).
    apply outcomes_ignore; intros v ?; [apply R, in_or_app; right|apply W]; apply in_flat_map; eauto.
  - intros v ?. apply R, in_or_app. left. now apply (incl_flat_map _ p _ inside).
Qed.

Corollary branch_patch p s k : avoids (program_reads p) -> avoids (program_writes p) ->
  nth_error (branches p (patch s)) k = do (s', K) <- nth_error (branches p s) k; Some (patch s', K).
Proof.
  intros R W. rewrite branches_ignore by easy. revert k. induction (branches p s) as [|[]]; intros []; simpl; auto.
Qed.

Lemma label_patch t s : avoids (flat_map (fun c => atoms (fst c) ++ flat_map piece_reads (snd c)) (cases t)) ->
  label t (patch s) = label t s.
Proof.
  unfold label, avoids, holds. induction (cases t) as [|[condition pieces] l IH]; [easy|]. simpl. intros H.
  rewrite evaluate_patch by (intros ? ?; apply H; rewrite !in_app_iff; auto). destruct is_true; [|auto with datatypes].
  f_equal. apply map_ext_in. intros [|v] inside; [easy|]. unfold patch. simpl. rewrite H; [easy|].
  rewrite !in_app_iff. left. right. apply (incl_flat_map _ _ _ inside). now left.
Qed.
End Patch.
