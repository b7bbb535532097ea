(** * Pulling observables back through a program

    A program is unfolded into a tree, which forks at each outcome that is written to a variable. Other outcomes are
    summed. An observable for each leaf is then pulled back to one at the root. *)

From Coq Require Import Bool Lia Lra NArith QArith Qreals Reals List.
From Spoqpn Require Import Semantics Lists Sums Known Surds Vectors Paulis Observables Channels Controlled Adjoints.
Import ListNotations.
Open Scope R_scope.

Definition valid (n : nat) (p : program) : bool := forallb (valid_action n) (actions_of p).

Inductive tree (A : Type) :=
| Leaf (a : A)
| Through (a : action) (f : observable -> observable) (t : tree A)
| Fork (f : observable -> observable -> observable) (t u : tree A).
Arguments Leaf {A}. Arguments Through {A}. Arguments Fork {A}.

Section Trees.
Context {A : Type}.

Fixpoint leaves (t : tree A) : list A :=
  match t with Leaf a => [a] | Through _ _ t => leaves t | Fork _ t u => leaves t ++ leaves u end.

(** The leaf of each of the definition's branches. This is never run. *)
Fixpoint fates (t : tree A) : list A :=
  match t with
  | Leaf a => [a]
  | Through a _ t => flat_map (fun _ => fates t) (outcomes a (fun _ => 0%Z))
  | Fork _ t u => fates t ++ fates u
  end.

Fixpoint pull_back (post : A -> observable) (t : tree A) : observable :=
  match t with
  | Leaf a => post a
  | Through _ f t => match pull_back post t with [] => [] | B => f B end
  | Fork f t u => match pull_back post t, pull_back post u with [], [] => [] | B, C => f (normalize B) (normalize C) end
  end.
Definition pull (post : A -> observable) (t : tree A) : observable := normalize (pull_back post t).

Variables (roots : list positive) (default : nat -> Z) (finish : known Z -> option A).

Fixpoint unfold_actions (rest : known Z -> option (tree A)) (l : list action) (k : known Z) : option (tree A) :=
  match l with
  | [] => rest k
  | a :: l =>
      let fork f v :=
        do t <- unfold_actions rest l (learn k v 0%Z);
        do u <- unfold_actions rest l (learn k v 1%Z);
        Some (Fork f t u) in
      match a with
      | Assign e v => do z <- try_evaluate (recall default k) e; unfold_actions rest l (learn k v z)
      | Measure P (Some v) => fork (measured P) v
      | Coin p v => fork (tossed p) v
      | _ => do f <- adjoint roots a; do t <- unfold_actions rest l k; Some (Through a f t)
      end
  end.

Fixpoint unfold (p : program) (k : known Z) : option (tree A) :=
  match p with
  | [] => option_map Leaf (finish k)
  | (condition, actions) :: p =>
      do z <- try_evaluate (recall default k) condition;
      if is_true z then unfold_actions (unfold p) actions k else unfold p k
  end.
End Trees.

(** ** Branches in sequence *)

Definition preceded (c : channel) (bs : list branch) : list branch := map (fun '(s, d) => (s, and_then c d)) bs.
Definition followed (bs : list branch) (f : valuation -> list branch) : list branch :=
  flat_map (fun '(s, c) => preceded c (f s)) bs.

Lemma in_turn_cons {T} (f : T -> valuation -> list branch) a l s :
  in_turn f (a :: l) s = followed (f a s) (in_turn f l).
Proof. reflexivity. Qed.

Lemma followed_idle s f : followed [(s, [identity])] f = f s.
Proof.
  simpl. rewrite app_nil_r, <- map_id. apply map_ext. intros [s' d]. now rewrite and_then_identity.
Qed.

Lemma followed_assoc bs f g : followed (followed bs f) g = followed bs (fun s => followed (f s) g).
Proof.
  induction bs as [|[s c] bs IH]; [easy|]. simpl. rewrite <- IH. unfold followed at 1. rewrite flat_map_app. f_equal.
  unfold preceded. induction (f s) as [|[s' d] ds IH']; [easy|]. simpl. unfold preceded.
  rewrite map_app, map_map. f_equal; [|exact IH'].
  apply map_ext. intros [s'' e]. now rewrite and_then_assoc.
Qed.

Lemma in_followed bs f b : In b (followed bs f) ->
  exists first second, In first bs /\ In second (f (fst first)) /\ b = (fst second, and_then (snd first) (snd second)).
Proof. intros ([s c] & ? & ([s' d] & <- & ?)%in_map_iff)%in_flat_map. now exists (s, c), (s', d). Qed.

Lemma outcome_channels {T} (f : channel -> list T) a s :
  flat_map (fun b => f (snd b)) (outcomes a s) = flat_map (fun b => f (snd b)) (outcomes a (fun _ => 0%Z)).
Proof. destruct a; try easy. simpl. f_equal. induction errors as [|[]]; simpl; congruence. Qed.

Lemma sum_over_branches n B (bs : list branch) rho :
  sum (fun b => mean n B (apply (snd b) rho)) bs = mean n B (apply (flat_map snd bs) rho).
Proof.
  induction bs as [|b bs IH]; [symmetry; apply mean_by_vectors|]. cbn [flat_map]. now rewrite mean_apply_app, <- IH.
Qed.

Lemma sum_over_outcomes n B a s rho :
  sum (fun b => mean n B (apply (snd b) rho)) (outcomes a s) = mean n B (apply (channel_of a) rho).
Proof. rewrite sum_over_branches. do 2 f_equal. apply (outcome_channels (fun c => c)). Qed.

(** ** Soundness *)

Lemma valid_cons n condition actions p :
  valid n ((condition, actions) :: p) = true -> forallb (valid_action n) actions = true /\ valid n p = true.
Proof. unfold valid. simpl. rewrite forallb_app. apply andb_prop. Qed.

Lemma fates_are_leaves {A} (t : tree A) : incl (fates t) (leaves t).
Proof. induction t; simpl; auto using incl_app_app, incl_refl. intros x (_ & _ & ?)%in_flat_map. auto. Qed.

Section Soundness.
Context {A : Type} (n : nat) (roots : list positive) (default : nat -> Z) (finish : known Z -> option A).

Let ends_in (b : branch) (a : A) : Prop := exists k, agrees default k (fst b) /\ finish k = Some a.
Let total (post : A -> observable) (bs : list branch) (l : list A) (rho : state) : R :=
  sum (fun '(b, a) => mean n (post a) (apply (snd b) rho)) (combine bs l).
Let stands_for (t : tree A) (bs : list branch) : Prop :=
  Forall2 ends_in bs (fates t) /\ forall post rho, total post bs (fates t) rho = mean n (pull_back post t) rho.

Lemma one_more_outcome t bs c others l : stands_for t bs -> Forall2 ends_in others l ->
  Forall2 ends_in (preceded c bs ++ others) (fates t ++ l) /\
  forall post rho, total post (preceded c bs ++ others) (fates t ++ l) rho
                   = mean n (pull_back post t) (apply c rho) + total post others l rho.
Proof.
  intros [ends sums] H. split; [|intros post rho; rewrite <- sums]; clear sums; unfold total.
  - induction ends as [|[s d]]; simpl; auto.
  - induction ends as [|[s d] a ? ? _ _ IH]; simpl; [ring|]. simpl in IH. rewrite IH, apply_and_then. ring.
Qed.

Lemma fork_sound f t u s s' c d rest : stands_for t (rest s) -> stands_for u (rest s') ->
  (forall B C rho, mean n (f B C) rho = mean n B (apply c rho) + mean n C (apply d rho)) ->
  stands_for (Fork f t u) (followed [(s, c); (s', d)] rest).
Proof.
  intros Ht Hu H. destruct (one_more_outcome u _ d [] [] Hu) as [ends sums]; [constructor|].
  destruct (one_more_outcome t _ c _ _ Ht ends) as [ends' sums']. rewrite (app_nil_r (fates u)) in *.
  split; [easy|]. intros post rho. cbn [followed flat_map fates pull_back]. rewrite sums', sums.
  change (total post [] [] rho) with 0.
  destruct (pull_back post t), (pull_back post u); rewrite ?H, ?mean_normalize, ?mean_nil; ring.
Qed.

Lemma through_sound a f t s rest : stands_for t (rest s) -> pulls n (channel_of a) f ->
  Forall (fun b => fst b = s) (outcomes a s) -> stands_for (Through a f t) (followed (outcomes a s) rest).
Proof.
  intros Ht H unchanged. unfold stands_for. cbn [fates pull_back].
  replace (flat_map _ _) with (flat_map (fun _ => fates t) (outcomes a s))
    by apply (outcome_channels (fun _ => fates t)).
  assert (Forall2 ends_in (followed (outcomes a s) rest) (flat_map (fun _ => fates t) (outcomes a s)) /\
    forall post rho, total post (followed (outcomes a s) rest) (flat_map (fun _ => fates t) (outcomes a s)) rho
    = sum (fun b => mean n (pull_back post t) (apply (snd b) rho)) (outcomes a s)) as [ends sums].
  { induction unchanged as [|[s' c] bs E _ [ends sums]]; [repeat constructor|]. simpl in E. subst s'.
    destruct (one_more_outcome t _ c _ _ Ht ends) as [? sums']. split; [easy|].
    intros. simpl. now rewrite sums', sums. }
  split; [easy|]. intros post rho. rewrite sums, sum_over_outcomes. destruct (pull_back post t); [easy|now rewrite H].
Qed.

Lemma unfold_actions_sound next rest l : forallb (valid_action n) l = true ->
  (forall k s t, agrees default k s -> next k = Some t -> stands_for t (rest s)) ->
  forall k s t, agrees default k s -> unfold_actions roots default next l k = Some t ->
  stands_for t (followed (in_turn outcomes l s) rest).
Proof.
  intros H Hrest. induction l as [|a l IH]; intros k s t known E; [cbn [in_turn]; rewrite followed_idle; eauto|].
  apply andb_prop in H as [Ha H]. specialize (IH H). rewrite in_turn_cons, followed_assoc.
  assert (learnt := fun v z => agrees_learn default k s v z known).
  destruct a as [| | |P [v|]| | | |p v|e v]; cbn [unfold_actions] in E; succeeded E; try injection E as <-.
  all: try (apply through_sound; [eauto|now apply (adjoint_sound n roots)|repeat constructor]).
  - apply fork_sound; eauto. intros. now apply measured_sound.
  - apply Forall_map, Forall_forall. now intros [].
  - apply fork_sound; eauto. intros. now apply tossed_sound.
  - cbn [outcomes]. rewrite followed_idle, (try_evaluate_sound _ s known _ _ E0). eauto.
Qed.

Lemma unfold_stands_for p : valid n p = true ->
  forall k s t, agrees default k s -> unfold roots default finish p k = Some t -> stands_for t (branches p s).
Proof.
  induction p as [|[condition actions] p IH]; intros H k s t known E; cbn [unfold] in E.
  - destruct (finish k) eqn:F; inversion E. split; [repeat constructor; now exists k|].
    intros post rho. unfold total. cbn -[apply]. rewrite apply_identity. ring.
  - apply valid_cons in H as [? H]. unfold branches. rewrite in_turn_cons. fold branches. unfold holds.
    destruct try_evaluate eqn:V; [|easy]. rewrite (try_evaluate_sound _ s known _ _ V). destruct is_true.
    + eapply unfold_actions_sound; eauto.
    + cbn [in_turn]. rewrite followed_idle. eauto.
Qed.

(** Each branch ends in a leaf that agrees with its variables, and the means after the branches add up to the mean of
    the observable at the root. *)
Theorem unfold_sound p k s t : valid n p = true -> agrees default k s -> unfold roots default finish p k = Some t ->
  Forall2 (fun b a => In a (leaves t) /\ exists k', agrees default k' (fst b) /\ finish k' = Some a)
    (branches p s) (fates t) /\
  forall post rho,
    sum (fun '(b, a) => mean n (post a) (apply (snd b) rho)) (combine (branches p s) (fates t))
    = mean n (pull post t) rho.
Proof.
  intros H known E. destruct (unfold_stands_for p H k s t known E) as [ends sums]. split.
  - generalize (fates_are_leaves t). clear sums. induction ends; constructor; eauto with datatypes.
  - intros. unfold pull. rewrite mean_normalize. apply sums.
Qed.
End Soundness.

(** The branches of a valid program have the probability 1 together. *)
Theorem trace_preserved n p s rho : valid n p = true ->
  sum (fun b => expectation n identity (apply (snd b) rho)) (branches p s) = expectation n identity rho.
Proof.
  pose (keeps (f : valuation -> list branch) := forall s rho,
    sum (fun b => expectation n identity (apply (snd b) rho)) (f s) = expectation n identity rho).
  assert (in_sequence : forall T (f : T -> valuation -> list branch) l,
    (forall a, In a l -> keeps (f a)) -> keeps (in_turn f l)).
  { clear. induction l as [|a l IH]; intros H s rho; [cbn -[apply expectation]; rewrite apply_identity; ring|].
    rewrite <- (H a (in_eq _ _) s). cbn [in_turn]. rewrite sum_flat_map. apply sum_ext. intros [s' c] _.
    rewrite sum_map, <- (IH (fun b inside => H b (or_intror inside)) s'). apply sum_ext. intros [s'' d] _.
    cbn [snd]. now rewrite apply_and_then. }
  intros H. apply in_sequence. intros [condition actions] inside s'. apply in_sequence. intros a Ha s'' rho'.
  rewrite <- (action_keeps_trace n a rho'), <- mean_unit, <- (sum_over_outcomes n _ a s'').
  - apply sum_ext. intros. now rewrite mean_unit.
  - apply (forallb_in _ _ _ H), in_flat_map. exists (condition, actions). now destruct holds.
Qed.

(** ** Masks *)

Definition through_mask (n : nat) (roots : list positive) '((p, mask) : Q * program) (B : observable) :=
  check probability p && valid n mask;
  do t <- unfold roots (fun _ => 0%Z) (fun _ => Some tt) mask defaults;
  Some (tossed p B (pull (fun _ => B) t)).

(** What a Pauli product of the attacker's reads, before the masks. *)
Definition masked_observable (roots : list positive) (m : model) (q : question) (P : pauli) : option observable :=
  check fits (qubits m) P;
  fold_right (fun mask rest => do B <- rest; through_mask (qubits m) roots mask B)
    (Some [(string_of P, one)]) (masks q).

Theorem masked_observable_sound roots m q P B rho : masked_observable roots m q P = Some B ->
  expectation (qubits m) (pauli_matrix P) (masked q rho) = mean (qubits m) B rho.
Proof.
  unfold masked_observable, masked. destruct fits eqn:HP; [|easy]. revert B rho.
  induction (masks q) as [|[p mask] l IH]; cbn [fold_left fold_right through_mask]; intros B rho E.
  - injection E as <-. rewrite mean_cons, mean_nil, real_one, Rmult_1_l, Rplus_0_r.
    apply sum_ext. intros. now rewrite string_of_matrix.
  - succeeded E. injection E as <-. apply andb_prop in E1 as [Hp Hmask].
    destruct (unfold_sound _ _ _ _ _ _ _ _ Hmask (agrees_defaults _) E2) as [ends sums].
    apply probability_sound in Hp as range.
    rewrite (IH _ _ eq_refl), mean_apply_app, tossed_sound, !(mean_with_probability _ p), apply_identity by easy.
    rewrite <- sums, <- sum_over_branches. do 2 f_equal. clear sums. induction ends; simpl; congruence.
Qed.
