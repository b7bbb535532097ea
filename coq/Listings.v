(** * The paths list the configurations

    The graph meets the obligations of OnePath.v. So each configuration that counts has a path, no two paths are one
    configuration, and a sum over the paths is the sum over any listing. *)

From Coq Require Import Arith Bool Lia Lra Reals Relations List.
From Spoqpn Require Import Semantics Lists Sums Observables Programs Swaps Dependence Pomsets Scope Traces OnePath.
From Spoqpn Require Import Control Graph Quantities Roles Moves Walks Paths Counting.
Import ListNotations.
Open Scope R_scope.

(** ** Sums over representatives *)

Section Classes.
Context {A : Type} (related : A -> A -> Prop) (f : A -> R).
Hypotheses (symmetric : forall x y, related x y -> related y x).
Hypotheses (transitive : forall x y z, related x y -> related y z -> related x z).
Hypothesis invariant : forall x y, related x y -> f x = f y.
Notation apart := (ForallOrdPairs (fun x y => ~ related x y)).
Notation covers l l' := (forall x, In x l -> exists y, In y l' /\ related x y).

Lemma apart_split l y l' : apart (l ++ y :: l') -> apart (l ++ l') /\ forall z, In z (l ++ l') -> ~ related y z.
Proof.
  induction l as [|x l IH]; simpl; inversion 1 as [|? ? first rest]; subst; rewrite Forall_forall in first; [easy|].
  destruct (IH rest) as [? ?]. split.
  - constructor; [|easy]. apply Forall_forall. intros z [?|?]%in_app_iff; auto with datatypes.
  - intros z [<-|?]; [|auto]. intros ?. apply (first y); auto using in_elt.
Qed.

(** Two lists with exactly one member of each of the same classes have the same sum. *)
Lemma sum_of_classes l : forall l', apart l -> apart l' -> covers l l' -> covers l' l -> sum f l = sum f l'.
Proof.
  induction l as [|x l IH]; intros l' ours theirs forth back.
  { destruct l' as [|y ?]; [easy|]. now destruct (back y (or_introl eq_refl)) as (? & [] & _). }
  destruct (forth x (or_introl eq_refl)) as (y & (before & behind & ->)%in_split & partner).
  inversion ours as [|? ? first rest]; subst. rewrite Forall_forall in first.
  apply apart_split in theirs as [theirs alone].
  rewrite sum_cons, (IH (before ++ behind)), !sum_app, sum_cons, (invariant _ _ partner); [lra|easy|easy|..].
  - intros z listed. destruct (forth z (or_intror listed)) as (z' & [->|?]%in_elt_inv & ?); [|eauto].
    elim (first z listed). eauto.
  - intros z listed. destruct (back z) as (z' & [<-|?] & ?); [|elim (alone z listed)|]; eauto.
    apply in_app_iff in listed as [?|?]; auto with datatypes.
Qed.
End Classes.

Section Configurations.
Variables (m : model) (q : question).

Lemma alike_counts c c' : alike m q c c' -> counts m q c -> counts m q c'.
Proof.
  intros H (positive & asked & ends). unfold counts. rewrite <- (alike_weight _ _ _ _ H), <- (alike_at_depth _ _ _ _ H).
  pose proof (alike_stopped _ _ _ _ H). pose proof (alike_settled _ _ _ _ H).
  repeat split; [easy|apply (same_asked_about _ _ _ _ (same_fired _ _ _ _ H) asked)|]. destruct (scheduled q); tauto.
Qed.

(** It does not matter which run stands for a configuration. *)
Theorem listings_agree chosen n L L' P : listing m q chosen n L -> listing m q chosen n L' ->
  sum (fun x => reading m q P (snd x)) L = sum (fun x => reading m q P (snd x)) L'.
Proof.
  set (read run := match after m q run with Some c => reading m q P c | None => 0 end).
  assert (by_runs : forall L, listing m q chosen n L -> sum (fun x => reading m q P (snd x)) L = sum read (map fst L)).
  { intros l [eligible _]. rewrite sum_map. apply sum_ext. intros [run c] [E _]%eligible. unfold read. cbn [fst].
    now rewrite E. }
  assert (cover : forall L L', listing m q chosen n L -> listing m q chosen n L' ->
    forall run, In run (map fst L) -> exists run', In run' (map fst L') /\ same m q run run').
  { intros l l' [eligible _] (_ & complete & _) run ([? c] & <- & ?%eligible)%in_map_iff. eauto. }
  intros H H'. rewrite !by_runs by easy.
  apply (sum_of_classes (same m q)); [apply same_symmetric|apply rt_trans| |apply H|apply H'|eauto..].
  intros run run' E. unfold read. destruct (after m q run) as [c|] eqn:ran.
  - destruct (same_alike _ _ _ _ E _ ran) as (c' & -> & ?). now apply alike_reading.
  - destruct (after m q run') eqn:ran'; [|easy].
    destruct (same_alike _ _ _ _ (same_symmetric _ _ _ _ E) _ ran') as (? & ? & _). congruence.
Qed.
End Configurations.

Section Listings.
Context {m : model} {q : question} (G : graph m q) (quantities : list quantity) (rounds : nat).
Notation s := (graph_setting G).
Notation ix := (index_of quantities).
Notation trace := (expectation (qubits m) identity).
Notation leads_to run p := (walk (next G) (O, start m) run = Some p).
Notation ordered := (ordered q (footprints_of m q)).
Hypothesis checked : check_quantities m s ix rounds (vertices G) quantities = true.
Hypothesis nothing_left_out :
  forallb (fun '(i, v) => forallb (never_happens m s ix i) (firings v)) (numbered (vertices G)) = true.

(** ** Runs that count, and their beginnings *)

Definition run_counts (run : list step) : Prop := exists c, after m q run = Some c /\ counts m q c.
Definition live (run : list step) : Prop :=
  exists c rest, after m q run = Some c /\ 0 < trace (quantum c) /\ asked_about m q (fired c ++ rest).

Lemma live_before run a : live (run ++ [a]) -> live run.
Proof.
  intros (c' & rest & H & possible & asked). rewrite after_snoc in H. destruct (after m q run) as [c|] eqn:ran; [|easy].
  destruct a as [i k]. apply fire_spec in H as (t & b & [valid_ _]%(wellformed_net _ (well G)) & _ & branch & ->).
  cbn [quantum fired successor] in *. rewrite <- app_assoc in asked. eexists c, _. split; [easy|].
  split; [|exact asked].
  rewrite <- (trace_preserved _ _ (store c) _ valid_). apply (Rlt_le_trans _ _ _ possible).
  apply (term_le_sum (fun b => trace (apply (snd b) (quantum c)))); eauto using trace_nonneg, nth_error_In.
Qed.

Lemma counts_live u v : run_counts (u ++ v) -> live u.
Proof.
  intros (c & ran & positive & asked & _). assert (H : live (u ++ v)).
  { exists c, []. rewrite app_nil_r. repeat split; [easy| |easy]. unfold weight in positive.
    destruct (trace_nonneg (qubits m) (quantum c)) as [?|E]; [easy|]. rewrite <- E in positive. lra. }
  clear ran. induction v as [|a v IH] using rev_ind; [now rewrite app_nil_r in H|].
  rewrite app_assoc in H. eauto using live_before.
Qed.

Lemma same_is_teq run run' c : after m q run = Some c -> same m q run run' -> teq fst ordered run run'.
Proof.
  intros ran. apply (same_teq m q _ (ordered_spec m q)). revert c ran.
  induction run as [|[i k] run IH] using rev_ind; intros c ran; [constructor|].
  rewrite after_snoc in ran. destruct (after m q run); [|easy]. apply fire_spec in ran as (t & _ & in_net & _).
  apply Forall_app. split; [eauto|]. repeat constructor.
  apply (dependent_refl _ _ _ _ in_net), (wellformed_net _ (well G) _ _ in_net).
Qed.

(** ** The obligations *)

Definition moves_at (p : point) : list nat :=
  match nth_error (vertices G) (fst p) with Some v => map number (active v) | None => [] end.
Definition sleeps_at (p : point) (i : nat) : Prop :=
  match nth_error (vertices G) (fst p) with Some v => In i (asleep (content v)) | None => False end.

Lemma has_move j v i : nth_error (vertices G) j = Some v ->
  In i (map mover (firings v)) <-> In i (map number (active v)) /\ ~ In i (asleep (content v)).
Proof.
  intros [_ (_ & -> & _)%expand_shape]%node_of_vertex.
  now rewrite filter_In, negb_true_iff, <- not_true_iff_false, member_in.
Qed.

(** A branch that is possible and in scope has an edge. *)
Lemma live_has_edge run j c v i k : leads_to run (j, c) -> nth_error (vertices G) j = Some v ->
  In i (map mover (firings v)) -> live (run ++ [(i, k)]) -> next G (j, c) (i, k) <> None.
Proof.
  intros path at_v (f & <- & listed)%in_map_iff (c' & rest & H & possible & asked).
  rewrite after_snoc, (proj1 (path_sound _ _ _ _ path)) in H. unfold next. rewrite H.
  rewrite find_firing by (unfold firings_at; now rewrite at_v).
  apply fire_spec in H as (t & b & in_net & _ & branch & ->).
  assert (firing_ : forall run c, leads_to run (j, c) ->
      exists sleeping, is_firing m q (watched_of G) (events_of G) (nodes_of G) sleeping c t f).
  { intros run' c' path'. destruct (proj2 (vertex_sound G _ _ _ at_v (path_fits G _ _ _ _ path' at_v)) _ listed)
      as [t' H].
    destruct (proj1 (in_enabled_at _ _ _ _ _) (fires _ _ _ _ _ _ _ _ _ H)). replace t with t' by congruence. eauto. }
  destruct (firing_ _ _ path) as [? [_ _ fated _]].
  destruct (Forall2_nth_error _ _ _ fated _ _ branch) as ([| |] & fate_ & met & _); rewrite fate_;
    [easy|now elim (met rest)|].
  apply in_numbered, (forallb_in _ _ _ nothing_left_out), forallb_in with (a := f) in at_v; [|easy].
  cbn [quantum successor] in possible.
  erewrite (vanishes_sound G _ _ checked j (effect t) _ _ at_v) in possible; eauto using in_combine_nth; [lra|].
  now intros ? ? [? []]%firing_.
Qed.

Lemma obligations_met : obligations fst ordered live run_counts moves_at sleeps_at (next G) (fun p run =>
    leads_to run p).
Proof.
  split; intros [j c] run.
  1: { intros a p' path stepped. now rewrite walk_snoc, path. }
  all: intros a; try intros [j' c']; intros path; destruct (path_sound _ _ _ _ path) as (ran & v & at_v & F).
  all: unfold moves_at, sleeps_at; cbn [fst]; rewrite at_v.
  - intros (_ & [? ?]%(has_move _ _ _ at_v) & v' & -> & _ & sleeping)%(next_sound _ _ _ _ _ _ _ at_v F).
    split; [easy|]. split; [easy|]. intros t. rewrite sleeping. unfold sleepers.
    cbn [surveyed graph_setting setting_of].
    now rewrite footprints_survey, filter_In, in_app_iff, negb_true_iff.
  - destruct a as [i k]. intros ? ?. apply (live_has_edge run j c v); auto. now apply (has_move j).
  - (* Nothing is reduced: the first step itself has a move. *)
    destruct a as [|[i k] rest]; [easy|]. change ((i, k) :: rest) with ([(i, k)] ++ rest) at 1. rewrite app_assoc.
    intros (c' & _ & H & _)%counts_live _. rewrite after_snoc, ran in H. apply fire_spec in H as (t & _ & ? & ? & _).
    exists i. split; [|apply first_cons; now left]. rewrite (proj1 (vertex_sound G _ _ _ at_v F)).
    apply (in_map number _ (rule_of (i, t))), in_map. now apply in_enabled_at.
Qed.

(** ** The theorems *)

Theorem has_a_path run c : after m q run = Some c -> counts m q c ->
  exists run' j c', same m q run run' /\ length run' = length run /\ leads_to run' (j, c') /\ alike m q c c'.
Proof.
  intros ran counted. pose proof (teq_same m q _ (ordered_spec m q) (A := nat)) as to_same.
  assert (counts_teq : forall u v, teq fst ordered u v -> run_counts u -> run_counts v).
  { intros u v E%to_same (d & (d' & ? & ?)%(same_alike _ _ _ _ E) & ?). exists d'. eauto using alike_counts. }
  destruct (at_least_one _ _ (ordered_refl m q) (ordered_sym m q) _ _ counts_teq counts_live _ _ _ _ obligations_met run
      (O, start m) [])
    as (run' & E & path); [easy|now exists c|..].
  - intros t. unfold sleeps_at. cbn [fst].
    destruct (rooted G) as (n & (v & -> & <-)%vertex_of_node & [_ ->]%root_fits). easy.
  - destruct (walk _ _ run') as [[j c']|] eqn:path'; [|easy]. exists run', j, c'.
    destruct (same_alike _ _ _ _ (to_same _ _ E) _ ran) as (d & ran' & ?).
    rewrite (proj1 (path_sound _ _ _ _ path')) in ran'. injection ran' as ->. apply teq_length in E as size. auto.
Qed.

Theorem paths_differ run run' p p' : leads_to run p -> leads_to run' p' -> same m q run run' -> run = run'.
Proof.
  destruct p as [j c]. intros path path' E%(same_is_teq _ _ c); [|apply (path_sound _ _ _ _ path)].
  apply (at_most_one _ _ (ordered_refl m q) (ordered_sym m q) _ _ _ _ _ _ obligations_met run run' (O, start m) []);
    try easy.
  all: unfold point, step in *; congruence.
Qed.
End Listings.
