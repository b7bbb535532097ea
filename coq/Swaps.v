(** * Runs of one configuration end alike

    Swapping two independent steps changes neither what is enabled nor what they do together. So nothing that the
    definition asks of a configuration depends on the run that stands for it. *)

From Coq Require Import Bool FunctionalExtensionality Lia Permutation Reals Relations String List.
From Spoqpn Require Import Semantics Lists Sums Vectors Frames.
Import ListNotations.
Open Scope R_scope.

Lemma apply_permutation c rho rho' : Permutation rho rho' -> Permutation (apply c rho) (apply c rho').
Proof. intros H. induction c; simpl; auto using Permutation_app, Permutation_map. Qed.

Lemma channels_commute c d rho : (forall K L psi, In K c -> In L d -> L (K psi) = K (L psi)) ->
  Permutation (apply d (apply c rho)) (apply c (apply d rho)).
Proof.
  assert (apply_app : forall c rho rho', Permutation (apply c (rho ++ rho')) (apply c rho ++ apply c rho')).
  { clear. induction c as [|K c IH]; intros; simpl; [easy|]. rewrite IH, map_app, <- !app_assoc.
    apply Permutation_app_head, Permutation_app_swap_app. }
  induction c as [|K c IH]; intros H; simpl; [clear; now induction d|].
  rewrite apply_app, IH by auto with datatypes. apply Permutation_app_tail.
  assert (HK := fun L psi => H K L psi (in_eq _ _)). clear - HK. induction d as [|L d IH]; simpl; [easy|].
  rewrite map_app, IH, !map_map by auto with datatypes. erewrite map_ext; [easy|]. intros. apply HK. now left.
Qed.

Section Swaps.
Variables (m : model) (q : question).

Record alike (c c' : snapshot) : Prop := {
  same_marking : marking c = marking c'; same_store : store c = store c'; same_odds : odds c = odds c';
  same_quantum : Permutation (quantum c) (quantum c'); same_fired : same m q (fired c) (fired c') }.

Lemma same_symmetric {A} (h h' : list (nat * A)) : same m q h h' -> same m q h' h.
Proof.
  induction 1 as [? ? [u a b v ? apart]| |]; [|apply rt_refl|eapply rt_trans; eauto].
  apply rt_step. constructor; [easy|]. contradict apart. destruct apart as (s & t & name & ?). exists t, s, name. tauto.
Qed.

Lemma same_permutation {A} (h h' : list (nat * A)) : same m q h h' -> Permutation h h'.
Proof. induction 1 as [? ? []| |]; eauto using Permutation_app_head, Permutation. Qed.

Lemma same_extended {A} (h h' rest : list (nat * A)) : same m q h h' -> same m q (h ++ rest) (h' ++ rest).
Proof.
  induction 1 as [? ? []| |]; [|apply rt_refl|eapply rt_trans; eauto]. rewrite <- !app_assoc. now apply rt_step.
Qed.

Lemma alike_refl c : alike c c.
Proof. split; auto. apply rt_refl. Qed.

Lemma alike_sym c c' : alike c c' -> alike c' c.
Proof. intros []. split; auto using same_symmetric, Permutation_sym. Qed.

Lemma alike_trans c c' c'' : alike c c' -> alike c' c'' -> alike c c''.
Proof. intros [] []. split; try congruence; [eauto using perm_trans|eapply rt_trans; eauto]. Qed.

(** ** Alike snapshots agree in everything *)

Section Alike.
Variables (c c' : snapshot).
Hypothesis H : alike c c'.

Lemma alike_event_count : event_count (fired c) = event_count (fired c').
Proof.
  unfold event_count. induction (same_permutation _ _ (same_fired _ _ H)); simpl; try congruence.
  - destruct negb; simpl; congruence.
  - now destruct (snd x =? "")%string, (snd y =? "")%string.
Qed.

Lemma alike_at_depth : at_depth q c = at_depth q c'.
Proof. unfold at_depth. now rewrite alike_event_count. Qed.

Lemma alike_enabled : enabled q c = enabled q c'.
Proof. unfold enabled. now rewrite alike_at_depth, (same_marking _ _ H), (same_store _ _ H). Qed.

Lemma alike_weight : weight m c = weight m c'.
Proof. unfold weight. f_equal; [apply H|apply sum_permutation, H]. Qed.

Lemma alike_reading P : reading m q P c = reading m q P c'.
Proof.
  unfold reading. rewrite (same_odds _ _ H), (same_store _ _ H). f_equal. apply sum_permutation.
  generalize (quantum c) (quantum c') (same_quantum _ _ H). unfold masked.
  induction (masks q) as [|[p mask] l IH]; cbn [fold_left]; auto using apply_permutation.
Qed.

Lemma alike_fact_value : fact_value m c = fact_value m c'.
Proof.
  extensionality f. destruct f; simpl; rewrite ?(same_marking _ _ H), ?(same_store _ _ H); try easy. f_equal.
  induction (same_permutation _ _ (same_fired _ _ H)); simpl; try congruence. now do 2 destruct member.
Qed.

Lemma alike_stopped : stopped m q c -> stopped m q c'.
Proof. unfold stopped. now rewrite alike_enabled. Qed.

Lemma alike_fire a d : fire m q c a = Some d -> exists d', fire m q c' a = Some d' /\ alike d d'.
Proof.
  destruct a as [i k]. unfold fire, factor. rewrite alike_enabled. destruct H as [-> -> -> ? ?].
  intros E. succeeded E. injection E as <-. eexists. split; [reflexivity|].
  split; simpl; auto using apply_permutation, same_extended.
Qed.
End Alike.

Lemma alike_settled c c' : alike c c' -> settled m q c -> settled m q c'.
Proof.
  intros H%alike_sym S a d' (d & E & H')%(alike_fire _ _ H).
  rewrite (alike_weight _ _ H'), (alike_event_count _ _ H'), (alike_event_count _ _ H). now apply (S a).
Qed.

(** ** Two independent steps *)

(** Nothing that [t] changes is named by [u]. *)
Definition leaves_alone (t u : transition) : Prop := forall x, In x (changes q t) -> ~ In x (changes q u ++ reads u).

Lemma in_changes t x : In x (changes q t) <->
  match x with
  | PlaceName p => In p (from t ++ to t) | QubitName k => In k (program_qubits (effect t))
  | VariableName v => In v (program_writes (effect t)) | TheLog => log_observer q && has_label t = true
  end.
Proof.
  unfold changes. fold (program_qubits (effect t)) (program_writes (effect t)). generalize (from t ++ to t). intros ps.
  rewrite !in_app_iff, !in_map_iff. split.
  - intros [(? & <- & ?)|[(? & <- & ?)|[(? & <- & ?)|H]]]; try easy. destruct (_ && _); [now destruct H as [<-|]|easy].
  - destruct x; eauto 6. intros ->. simpl. auto.
Qed.

Section Alone.
Variables (t u : transition).
Hypothesis alone : leaves_alone t u.

Lemma places_apart p : In p (from u ++ to u) -> member p (to t) = false /\ member p (from t) = false.
Proof.
  intros H. rewrite <- !not_true_iff_false, !member_in.
  split; intros ?; apply (alone (PlaceName p)); rewrite ?in_app_iff, in_changes; auto with datatypes.
Qed.

Lemma qubits_apart k : In k (program_qubits (effect t)) -> ~ In k (program_qubits (effect u)).
Proof. intros ? ?. apply (alone (QubitName k)); rewrite ?in_app_iff, in_changes; auto. Qed.

Lemma variables_apart (W := program_writes (effect t)) :
  avoids W (program_writes (effect u)) /\ avoids W (atoms (guard u)) /\ avoids W (program_reads (effect u)) /\
  avoids W (flat_map (fun c => atoms (fst c) ++ flat_map piece_reads (snd c)) (cases u)).
Proof.
  repeat split; intros v H; rewrite <- not_true_iff_false, member_in; intros written.
  all: apply (alone (VariableName v)); rewrite ?in_app_iff, in_changes; auto; right; apply in_map.
  all: unfold program_reads in H; rewrite ?in_app_iff in *; tauto.
Qed.

(** What [t] does to the marking and the variables neither enables nor disables [u]. *)
Lemma enabled_after c d j other : scheduled q = false ->
  marking d = (fun p => member p (to t) || marking c p && negb (member p (from t))) ->
  store d = patch (program_writes (effect t)) other (store c) -> enabled q d j u = enabled q c j u.
Proof.
  intros plain M S. unfold enabled, holds. rewrite plain, S, evaluate_patch by apply variables_apart.
  assert (kept : forall p, In p (from u ++ to u) -> marking d p = marking c p).
  { intros p [A B]%places_apart. rewrite M, A, B. apply andb_true_r. }
  do 2 f_equal. f_equal; [f_equal|]; apply eq_iff_eq_true; rewrite !forallb_forall.
  all: split; intros F p inside; generalize (F p inside); now rewrite kept by auto with datatypes.
Qed.
End Alone.

Lemma branch_is_patch p s k s' K : nth_error (branches p s) k = Some (s', K) -> s' = patch (program_writes p) s' s.
Proof.
  intros [_ H]%nth_error_In%branches_confined. extensionality v. unfold patch.
  destruct member eqn:E; [easy|]. apply H. rewrite <- member_in. congruence.
Qed.

(** The diamond. *)
Theorem steps_commute c a b d e : scheduled q = false -> ~ dependent m q (fst a) (fst b) ->
  fire m q c a = Some d -> fire m q d b = Some e ->
  exists d' e', fire m q c b = Some d' /\ fire m q d' a = Some e' /\ alike e e'.
Proof.
  destruct a as [i k], b as [j l]. cbn [fst]. intros plain apart. unfold fire, factor. rewrite plain.
  destruct (nth_error (net m) i) as [t|] eqn:Ht, (nth_error (net m) j) as [u|] eqn:Hu; try easy.
  assert (leaves_alone t u /\ leaves_alone u t) as [tu ut] by (split; intros x ? ?; apply apart; exists t, u, x; auto).
  destruct (variables_apart t u tu) as (writes_u & _ & reads_u & label_u).
  destruct (variables_apart u t ut) as (writes_t & _ & reads_t & label_t).
  destruct (enabled q c i t) eqn:on_t, (nth_error (branches (effect t) (store c)) k) as [[s1 K]|] eqn:Bt; try easy.
  assert (S1 := branch_is_patch _ _ _ _ _ Bt). intros [= <-]. rewrite (enabled_after t u tu c _ j s1) by easy.
  cbn [marking store quantum odds fired]. rewrite S1 at 1. rewrite branch_patch by easy.
  destruct (enabled q c j u); [|easy].
  destruct (nth_error (branches (effect u) (store c)) l) as [[s2 L]|] eqn:Bu; [|easy].
  assert (S2 := branch_is_patch _ _ _ _ _ Bu). intros [= <-]. do 2 eexists. split; [reflexivity|].
  rewrite (enabled_after u t ut c _ i s2), on_t by easy. cbn [marking store quantum odds fired].
  rewrite S2 at 1. rewrite branch_patch, Bt by easy.
  split; [reflexivity|]. split; cbn [marking store quantum odds fired fst snd].
  - extensionality p. destruct (in_dec Nat.eq_dec p (from u ++ to u)) as [[-> ->]%(places_apart t u tu)|outside].
    + simpl. now rewrite !andb_true_r.
    + rewrite in_app_iff, <- !member_in in outside.
      destruct (member p (to u)), (member p (from u)); try tauto. simpl. now rewrite !andb_true_r.
  - extensionality v. generalize (equal_f S1 v) (equal_f S2 v) (writes_u v). unfold patch. rewrite <- member_in.
    destruct (member v (program_writes (effect t))), (member v (program_writes (effect u))); intuition congruence.
  - ring.
  - apply nth_error_In, branches_confined in Bt as [HK _], Bu as [HL _]. rewrite Forall_forall in HK, HL.
    apply channels_commute. intros. eapply operators_commute; [now apply HK|now apply HL|now apply qubits_apart].
  - rewrite !label_patch, <- !app_assoc by easy. now apply rt_step.
Qed.

(** ** Runs *)

Lemma after_snoc run a : after m q (run ++ [a]) = do c <- after m q run; fire m q c a.
Proof. apply fold_left_app. Qed.

Theorem same_alike run run' : same m q run run' ->
  forall c, after m q run = Some c -> exists c', after m q run' = Some c' /\ alike c c'.
Proof.
  induction 1 as [? ? [u a b v plain apart]| |? ? ? _ IH _ IH']; [|eauto using alike_refl|].
  2: { intros c (c' & (c'' & ? & ?)%IH' & ?)%IH. eauto using alike_trans. }
  induction v as [|last v IH] using rev_ind; intros e.
  - change (u ++ [?a; ?b]) with (u ++ [a] ++ [b]). rewrite !app_assoc, !after_snoc.
    destruct (after m q u) as [c|]; [|easy]. destruct (fire m q c a) as [d|] eqn:first; [|easy]. intros second.
    destruct (steps_commute c a b d e) as (d' & e' & -> & ?); eauto.
  - rewrite !app_comm_cons, !app_assoc, !after_snoc. destruct (after m q (u ++ a :: b :: v)) as [c|]; [|easy].
    destruct (IH c eq_refl) as (c' & -> & ?). now apply alike_fire.
Qed.
End Swaps.
