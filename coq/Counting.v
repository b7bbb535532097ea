(** * The roles are right

    The paths to a node with a row count, unless they have no weight, and the row's readings are their sums. The paths
    to any other node do not count. *)

From Coq Require Import Arith Bool Lia Lra NArith Reals String List.
From Spoqpn Require Import Semantics Lists Sums Surds Known Observables Controlled Programs Pomsets History Scope.
From Spoqpn Require Import OnePath Control Graph Quantities Roles Ledger Moves Paths Values.
Import ListNotations.
Open Scope R_scope.

Section Counting.
Context {m : model} {q : question} (G : graph m q) (quantities : list quantity) (rounds : nat).
Notation s := (graph_setting G).
Notation ix := (index_of quantities).
Notation mean := (mean (qubits m)).
Notation trace := (expectation (qubits m) identity).
Notation fits := (fits m q (watched_of G) (events_of G)).
Notation leads_to run p := (walk (next G) (O, start m) run = Some p).
Hypothesis checked : check_quantities m s ix rounds (vertices G) quantities = true.

Lemma path_fits run j c v : leads_to run (j, c) -> nth_error (vertices G) j = Some v -> fits (content v) c.
Proof. intros (_ & v' & ? & ?)%path_sound ?. congruence. Qed.

(** ** Branches that never happen *)

(** The tree [t] is the program [p], unfolded at the snapshot [c]. *)
Definition unfolds {A} (p : program) (t : tree A) (c : snapshot) : Prop := forall post,
  sum (fun '(b, a) => mean (post a) (apply (snd b) (quantum c))) (combine (branches p (store c)) (fates t))
  = mean (pull post t) (quantum c).

Lemma probability_sum {A} p (t : tree A) c test : unfolds p t c -> mean (probability_of test t) (quantum c) =
  sum (fun x => if test (snd x) : bool then trace (apply (snd (fst x)) (quantum c)) else 0)
    (combine (branches p (store c)) (fates t)).
Proof.
  intros H. unfold probability_of. rewrite <- H. apply sum_ext. intros [b a] _. cbn [fst snd].
  destruct (test a); [apply mean_unit|apply mean_nil].
Qed.

Lemma vanishes_sound {A} j p (t : tree A) test : vanishes m s ix j (probability_of test t) = true ->
  (forall run c, leads_to run (j, c) -> unfolds p t c) ->
  forall run c b a, leads_to run (j, c) -> In (b, a) (combine (branches p (store c)) (fates t)) -> test a = true ->
  trace (apply (snd b) (quantum c)) = 0.
Proof.
  unfold vanishes. destruct (amount_at _ _ _ _ _) as [x|] eqn:amount; [|easy].
  intros zero%is_zero_sound unfolded run c b a path listed passes.
  set (probability rho (x : branch * A) := if test (snd x) then trace (apply (snd (fst x)) rho) else 0).
  assert (nonneg : forall rho x, 0 <= probability rho x).
  { intros rho y. unfold probability. destruct (test (snd y)); [apply trace_nonneg|lra]. }
  assert (total : mean (probability_of test t) (quantum c) = 0).
  { apply (zero_on_every_path G _ _ checked _ _ _ amount zero) with (run := run); [|easy].
    intros run' c' path'. rewrite (probability_sum p) by eauto. apply sum_nonneg. intros. apply nonneg. }
  rewrite (probability_sum p) in total by eauto. apply Rle_antisym; [|apply trace_nonneg]. rewrite <- total.
  eapply Rle_trans; [|apply (term_le_sum (probability (quantum c)) _ (b, a)); auto].
  unfold probability. cbn [fst snd]. now rewrite passes; right.
Qed.

(** ** Silence *)

Definition is_silent (t : transition) (b : branch) : bool := String.eqb (label t (fst b)) "".

Lemma event_count_successor c i t b :
  event_count (fired (successor m q c i t b)) = event_count (fired c) <-> is_silent t b = true.
Proof.
  cbn [fired successor]. rewrite event_count_app. unfold is_silent, event_count at 2. cbn [filter snd].
  destruct (String.eqb _ _); simpl; split; (easy || lia).
Qed.

Lemma silence_sound n i t E : nth_error (net m) i = Some t -> silence m s n (rule_of (i, t)) = Some E ->
  exists tree, E = probability_of (fun silent => silent) tree /\ forall c, fits n c ->
    unfolds (effect t) tree c /\ Forall2 (fun b a => is_silent t b = a) (branches (effect t) (store c)) (fates tree).
Proof.
  intros [valid_ _]%(wellformed_net _ (well G)) H. unfold silence in H. succeeded H. injection H as <-.
  exists t0. split; [easy|]. intros c [[_ known _] _ _ _].
  destruct (unfold_sound _ _ _ _ _ _ _ _ valid_ known E0) as [leaves_ pulled]. split; [intros post; apply pulled|].
  apply (Forall2_strengthen _ _ _ _ leaves_). intros b a _ (_ & k & agreed & H). succeeded H.
  apply (try_label_sound _ _ _ t _ agreed) in E as <-. now injection H.
Qed.

Lemma unlabelled_is_silent t b : has_label t = false -> is_silent t b = true.
Proof.
  unfold has_label, is_silent, label. induction (cases t) as [|[condition [|]] rest IH]; simpl; try easy.
  destruct (holds _ condition); auto.
Qed.

Lemma surely_silent_sound n c i t root : fits n c -> nth_error (net m) i = Some t -> 0 < trace (quantum c) ->
  surely_silent m s n (rule_of (i, t)) root = true ->
  exists b, In b (branches (effect t) (store c)) /\ is_silent t b = true /\ 0 < trace (apply (snd b) (quantum c)).
Proof.
  intros F in_net possible. unfold surely_silent. cbn [text rule_of]. destruct (has_label t) eqn:labelled.
  - destruct (silence _ _ _ _) as [E|] eqn:H; [|easy]. intros positive.
    apply (dominant_sound _ _ _ positive) in possible.
    rewrite (mean_prune _ _ _ _ (qubits_fit _ _ _ _ _ _ F)), mean_oplus, mean_oopp in possible.
    destruct (silence_sound _ _ _ _ in_net H) as (tree & -> & [unfolded silent]%(fun H => H c F)).
    rewrite (probability_sum _ _ _ _ unfolded) in possible. pose proof (square_nonneg (qubits m) root (quantum c)).
    destruct (positive_term _ _ (Rle_lt_trans _ _ _ H0 (Rminus_gt _ _ possible))) as ([b a] & listed & likely).
    pose proof (Forall2_combine _ _ _ _ _ silent listed). cbn [fst snd] in *. exists b.
    destruct a; [eauto using in_combine_l|lra].
  - intros _. apply (wellformed_net _ (well G)) in in_net as [valid_ _].
    rewrite <- (trace_preserved _ _ (store c) _ valid_) in possible. apply positive_term in possible as (b & ? & ?).
    eauto using unlabelled_is_silent.
Qed.

Lemma settled_sound run j c v : leads_to run (j, c) -> nth_error (vertices G) j = Some v ->
  forallb (never_silent m s ix j (content v)) (active v) = true -> settled m q c.
Proof.
  intros path at_v quiet [i k] c' (t & b & in_net & enabled_ & branch & ->)%fire_spec.
  rewrite event_count_successor. intros possible silent. pose proof (path_fits _ _ _ _ path at_v) as F.
  rewrite (proj1 (vertex_sound G _ _ _ at_v F)) in quiet.
  apply forallb_in with (a := rule_of (i, t)) in quiet; [|now apply in_map, in_enabled_at].
  unfold never_silent in quiet. destruct (silence _ _ _ _) as [E|] eqn:H; [|easy].
  destruct (silence_sound _ _ _ _ in_net H) as (tree & -> & spec).
  destruct (Forall2_nth_error _ _ _ (proj2 (spec c F)) _ _ branch) as (a & fate_ & <-).
  unfold weight in possible. cbn [quantum successor] in possible.
  erewrite (vanishes_sound j (effect t) _ _ quiet) in possible; eauto using in_combine_nth; [lra|].
  intros. eapply spec, path_fits; eauto.
Qed.

(** ** Roles *)

Lemma stopped_iff v j c : nth_error (vertices G) j = Some v -> fits (content v) c -> stopped m q c <-> active v = [].
Proof.
  intros at_v F. rewrite (proj1 (vertex_sound G _ _ _ at_v F)). split.
  - intros none. destruct (enabled_at m q c) as [|[i t] ?] eqn:E; [easy|].
    assert (In (i, t) (enabled_at m q c)) as [?%none ?]%in_enabled_at by (rewrite E; now left). congruence.
  - intros E%map_eq_nil i t ?. apply not_true_is_false. intros ?. apply (in_nil (a := (i, t))).
    rewrite <- E. now apply in_enabled_at.
Qed.

Lemma try_ending_sound n c e : fits n c -> try_ending m q s (classical n) = Some e -> ending_of m q c = e.
Proof.
  intros [control _ _ _] H. pose proof (try_evaluate_sound _ _ (try_fact_sound _ _ _ _ control)) as evaluated.
  unfold try_ending in H. cbn [watch graph_setting setting_of] in H. succeeded H. injection H as <-.
  unfold ending_of, holds. f_equal.
  - succeeded E. rewrite (evaluated _ _ E2). congruence.
  - apply map_all_Forall2 in E0. induction E0 as [|[e given] ? ? ? H ? IH]; [easy|]. simpl. rewrite IH. f_equal.
    destruct (try_evaluate _ e) eqn:X in H; [|easy]. destruct (try_evaluate _ given) eqn:Y in H; [|easy].
    rewrite (evaluated _ _ X), (evaluated _ _ Y). congruence.
  - apply map_all_Forall2 in E1. induction E1 as [|? ? ? ? H ? IH]; [easy|]. simpl.
    now rewrite IH, (variables_fit _ _ _ _ control _ _ H).
Qed.

Variables (ds : list diagram) (sightings : list sighting) (probes : list probe).
Hypothesis sighted_right : forallb (check_sighting q s (table_of ds)) sightings = true.
Notation check_role := (check_role m q s ix (table_of sightings) probes).

Theorem row_counts run j c v r : leads_to run (j, c) -> nth_error (vertices G) j = Some v ->
  check_role j v = Some (Some r) -> describes m q ds r c /\ (0 < weight m c -> counts m q c).
Proof.
  intros path at_v H. pose proof (path_fits _ _ _ _ path at_v) as F. pose proof (history_fits _ _ _ _ _ _ F) as history.
  unfold Roles.check_role in H. destruct (node_role (content v)); succeeded H; try easy. injection H as <-.
  rewrite get_table_of in E. apply nth_error_In, (forallb_in _ _ _ sighted_right) in E. unfold check_sighting in E.
  apply andb_prop in E0 as [same_events%N.eqb_eq same_count%Nat.eqb_eq], E1 as [ends%negb_true_iff quiet].
  replace (is_asked _ _ _) with (is_asked q (surveyed (graph_setting G)) (past (content v))) in E
    by (unfold is_asked; now rewrite same_events, same_count).
  rewrite get_table_of, <- same_events in E.
  destruct (nth_error ds _) as [d|] eqn:drawn_; [|easy].
  destruct (is_asked _ _ _) as [[]|] eqn:asked; try easy. split.
  - split; [eapply try_ending_sound; eauto|]. exists d. split; [easy|]. eapply shows_diagram_sound; eauto.
  - intros positive. split; [easy|]. split; [now apply (is_asked_sound _ _ _ _ _ _ history asked)|].
    pose proof (settled_sound _ _ _ _ path at_v quiet). pose proof (proj2 (stopped_iff _ _ _ at_v F)).
    unfold goes_on in ends. rewrite (deep_sound _ _ _ _ _ _ F) in ends.
    destruct (active v), (scheduled q), (finished q), (at_depth q c); easy || auto.
Qed.

Theorem no_row_no_count run j c v : leads_to run (j, c) -> nth_error (vertices G) j = Some v ->
  check_role j v = Some None -> ~ counts m q c.
Proof.
  intros path at_v H (positive & asked & ends). pose proof (path_fits _ _ _ _ path at_v) as F.
  pose proof (proj1 (stopped_iff _ _ _ at_v F)) as idle.
  unfold Roles.check_role in H. destruct (node_role (content v)); succeeded H; try easy.
  - apply find_some in E as [listed _]. destruct (scheduled q); [now rewrite idle in listed|].
    rewrite (proj1 (vertex_sound G _ _ _ at_v F)) in listed. apply in_map_iff in listed as ([i t] & <- & listed).
    pose proof (factor_positive _ _ (well G) _ _ _ listed). pose proof (odds_positive _ _ _ _ _ _ F).
    apply in_enabled_at in listed as [in_net enabled_].
    apply (surely_silent_sound _ c _ _ _ F in_net) in E0 as (b & [k branch]%In_nth_error & silent_ & possible);
      [|unfold weight in positive; nra].
    apply (proj1 ends (i, k) (successor m q c i t b)); [apply fire_spec; eauto 6| |now apply event_count_successor].
    now repeat apply Rmult_lt_0_compat.
  - unfold goes_on in E. rewrite (deep_sound _ _ _ _ _ _ F) in E. destruct (active v); [easy|].
    destruct (scheduled q); [now apply idle in ends|]. apply andb_prop in E as [[?%idle| ->]%ends ?]; easy.
  - apply (is_asked_sound _ _ _ _ _ _ (history_fits _ _ _ _ _ _ F) E) in asked. now subst.
Qed.

(** ** Readings *)

Lemma reading_sound n c P letters A B : fits n c -> probe_of m q s P = Some (letters, A) ->
  with_bits m (variables (classical n)) letters A = Some B -> reading m q P c = odds c * mean B (quantum c).
Proof.
  intros [[_ known _] _ _ _] H. unfold probe_of in H. succeeded H. injection H as <- ->.
  unfold reading. rewrite (masked_observable_sound _ _ _ _ _ _ E). clear E. revert A.
  induction (combine (attacker m) P) as [|[[k|b] l] rest IH]; intros A H; cbn [with_bits map fold_right] in *.
  - injection H as <-. lra.
  - rewrite <- (IH _ H). lra.
  - destruct l; [rewrite <- (IH _ H)|injection H as <-; rewrite mean_nil..|]; try lra.
    succeeded H. rewrite <- (IH _ H), (known _ _ E). destruct (is_true z); rewrite ?mean_oopp; lra.
Qed.

Theorem readings_converge j v r i P : nth_error (vertices G) j = Some v -> check_role j v = Some (Some r) ->
  map_all (probe_of m q s) (words m) = Some probes -> nth_error (words m) i = Some P ->
  Un_cv (fun k => sum (fun '(_, (j', c)) => if (j' =? j)%nat then reading m q P c else 0) (paths G k))
    (real (nth i (readings r) [])).
Proof.
  intros at_v H probed%map_all_Forall2 word. unfold Roles.check_role in H.
  destruct (node_role (content v)); succeeded H; try easy. injection H as <-. cbn [readings].
  destruct (Forall2_nth_error _ _ _ probed _ _ word) as ([letters A] & at_i & probe_).
  destruct (Forall2_nth_error _ _ _ (map_all_Forall2 _ _ _ E3) _ _ at_i) as (x & found & H).
  erewrite nth_error_nth by exact found. unfold read in H. succeeded H. apply (amount_at_sound G _ _ checked) in H.
  revert H. apply converges_ext.
  intros k. apply sum_ext. intros [run [j' c]] [_ path]%in_paths. cbn [contribution snd].
  destruct (Nat.eqb_spec j' j) as [->|]; [|easy]. symmetry. eapply reading_sound; eauto using path_fits.
Qed.

(** A run without weight adds nothing to a row. *)
Lemma weightless_reading c P : map_all (probe_of m q s) (words m) = Some probes -> In P (words m) ->
  trace (quantum c) = 0 -> reading m q P c = 0.
Proof.
  intros probed%map_all_Forall2 (? & _ & H)%(Forall2_in_left _ _ _ _ probed) zero. unfold probe_of in H. succeeded H.
  unfold reading. rewrite (masked_observable_sound _ _ _ _ _ _ E), mean_without_trace by easy. lra.
Qed.
End Counting.
