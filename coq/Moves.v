(** * Moves lead to nodes that fit

    This file proves what [expand] checks: if a node fits a snapshot, then its firings are those of the enabled
    transitions that are awake, and each branch has the fate that the firing gives it. *)

From Coq Require Import Arith Bool Lia Lra NArith QArith Qreals Reals String List.
From Spoqpn Require Import Semantics Lists Sums Surds Known Observables Programs Frames Resets.
From Spoqpn Require Import Dependence Events History Scope OnePath Control Graph.
Import ListNotations.
Open Scope R_scope.

Lemma in_without_repeats i l : In i (without_repeats l) <-> In i l.
Proof.
  induction l as [|j l IH]; simpl; [easy|]. destruct (member j l) eqn:E; simpl; [|tauto].
  apply member_in in E. rewrite IH. intuition congruence.
Qed.

Lemma without_repeats_distinct l : NoDup (without_repeats l).
Proof.
  induction l as [|j l IH]; simpl; [constructor|]. destruct (member j l) eqn:E; [easy|].
  constructor; [|easy]. now rewrite in_without_repeats, <- member_in, E.
Qed.

Section Moves.
Variables (m : model) (q : question) (watched : list (list nat)) (es : list event) (roots : list positive)
  (nodes : list node).
Notation s := (setting_of m q watched es roots nodes).
Hypothesis well : wellformed m = true.

Lemma wellformed_net i t : nth_error (net m) i = Some t ->
  valid (qubits m) (effect t) = true /\ 0 < Q2R (prior t) /\ from t <> [].
Proof.
  intros [[? positive]%andb_prop ?]%nth_error_In%(forallb_in _ _ _ well)%andb_prop.
  generalize (qpositive_spec (prior t)). rewrite positive. now destruct (from t).
Qed.

(** All that a node says is true of the snapshot. *)
Record fits (n : node) (c : snapshot) : Prop := {
  control_fit : control_fits m watched (classical n) c;
  history_fits : records m q (catalogue (survey_of m q es)) (past n) (fired c);
  qubits_fit : untouched (qubits m) (touched n) (quantum c);
  odds_positive : 0 < odds c }.

Lemma root_fits n : is_root m s n = true -> fits n (start m) /\ asleep n = [].
Proof.
  intros [[[marked%N.eqb_eq known]%andb_prop facts%(list_eqb_eq _ eqb_prop)]%andb_prop empty]%andb_prop.
  assert (past n = no_history /\ asleep n = []) as [E ?] by now destruct (past n) as [[] [] [] []], (asleep n).
  split; [|easy]. split; [split|rewrite E; apply records_nothing|apply untouched_start|apply Rlt_0_1].
  - intros p. rewrite marked, digit_set_of. cbn. now rewrite orb_false_r, Nat.eqb_sym.
  - apply (agrees_follows _ _ (fun a b => proj1 (Z.eqb_eq a b)) _ _ _ known), agrees_defaults.
  - exact facts.
Qed.

Lemma deep_sound n c : fits n c -> deep q n = at_depth q c.
Proof. intros F. unfold deep, at_depth. now rewrite (records_count _ _ _ _ _ (history_fits _ _ F)). Qed.

(** ** The enabled transitions, and their factors *)

Definition enabled_at (c : snapshot) : list (nat * transition) :=
  filter (fun '(i, t) => enabled q c i t) (numbered (net m)).

Lemma in_enabled_at c i t : In (i, t) (enabled_at c) <-> nth_error (net m) i = Some t /\ enabled q c i t = true.
Proof. unfold enabled_at. now rewrite filter_In, in_numbered. Qed.

Lemma total_prior c : sum (fun '(j, u) => if enabled q c j u then Q2R (prior u) else 0) (numbered (net m))
  = sum (fun x => Q2R (prior (snd x))) (enabled_at c).
Proof. unfold enabled_at. rewrite sum_filter. apply sum_ext. now intros []. Qed.

Lemma total_prior_positive c i t : In (i, t) (enabled_at c) -> 0 < sum (fun x => Q2R (prior (snd x))) (enabled_at c).
Proof.
  assert (positive : forall x, In x (enabled_at c) -> 0 < Q2R (prior (snd x))).
  { intros [j u] [E _]%in_enabled_at. apply (wellformed_net _ _ E). }
  intros listed. eapply Rlt_le_trans; [apply (positive _ listed)|].
  apply (term_le_sum (fun x => Q2R (prior (snd x)))); auto using Rlt_le.
Qed.

Lemma factor_positive c i t : In (i, t) (enabled_at c) -> 0 < factor m q c t.
Proof.
  intros listed. pose proof (total_prior_positive _ _ _ listed).
  apply in_enabled_at in listed as [(_ & ? & _)%wellformed_net _].
  unfold factor. rewrite total_prior. destruct (scheduled q); [now apply Rdiv_lt_0_compat|easy].
Qed.

Lemma share_is_factor c i t : In (i, t) (enabled_at c) ->
  Q2R (share_of q (map rule_of (enabled_at c)) (rule_of (i, t))) = factor m q c t.
Proof.
  intros positive%total_prior_positive. unfold share_of, factor. destruct (scheduled q); [|easy].
  rewrite total_prior. set (total := fold_right _ _ _).
  assert (E : Q2R total = sum (fun x => Q2R (prior (snd x))) (enabled_at c)).
  { subst total. clear positive. induction (enabled_at c) as [|[j u] l IH]; [apply Q2R_0|].
    cbn [map fold_right]. now rewrite Q2R_qplus, IH. }
  rewrite Q2R_qtimes, Q2R_inv, E; [easy|]. intros zero%Qeq_eqR. rewrite Q2R_0 in zero. lra.
Qed.

(** ** One move *)

(** What it means for the snapshot [c'] to meet a fate, where [sleeping] must be asleep. *)
Definition meets (sleeping : list nat) (c' : snapshot) (a : fate) : Prop :=
  match a with
  | Goes j => exists n', nth_error nodes j = Some n' /\ fits n' c' /\ forall u, In u (asleep n') <-> In u sleeping
  | Beyond => forall rest, ~ asked_about m q (fired c' ++ rest)
  | Never => True
  end.

Lemma edge_sound n c i t b sleeping e needs a : fits n c -> In (i, t) (enabled_at c) ->
  In b (branches (effect t) (store c)) ->
  check_edge q s n (rule_of (i, t)) (set_of sleeping) e = Some (label t (fst b), needs, a) ->
  (forall j, a = Goes j -> agrees (initially m) needs (fst b)) ->
  meets sleeping (successor m q c i t b) a.
Proof.
  intros [control history idle positive] listed branch H known. destruct e as [l [j|]]; cbn [check_edge] in H.
  - succeeded H. injection H as -> <- <-. exists n0. cbn [node_table setting_of] in E. rewrite get_table_of in E.
    apply andb_prop in E0 as [[[moved advanced]%andb_prop more]%andb_prop sleeps%N.eqb_eq].
    split; [easy|]. split; [split|].
    + eapply moves_tokens_sound; eauto.
    + cbn [surveyed setting_of] in advanced. rewrite footprints_survey in advanced. eapply advances_sound; eauto.
    + exact (untouched_more _ _ _ _ more (touched_after_sound _ _ _ _ _ _ branch idle)).
    + apply Rmult_lt_0_compat; eauto using factor_positive.
    + intros u. now rewrite <- !member_in, <- !digit_set_of, sleeps.
  - succeeded H. injection H as -> _ <-. intros rest. cbn [fired successor]. rewrite <- app_assoc.
    eapply beyond_sound; eauto.
Qed.

(** The firing [f] is the transition [t], fired from the snapshot [c]. *)
Record is_firing (sleeping : list nat) (c : snapshot) (t : transition) (f : firing) : Prop := {
  fires : In (mover f, t) (enabled_at c);
  has_share : Q2R (share f) = factor m q c t;
  has_fates : Forall2
    (fun b a => meets sleeping (successor m q c (mover f) t b) a /\ forall j, a = Goes j -> In j (ends f))
    (branches (effect t) (store c)) (fates (unfolded f));
  pulls_back : forall post,
    sum (fun '(b, a) => mean (qubits m) (post a) (apply (snd b) (quantum c)))
      (combine (branches (effect t) (store c)) (fates (unfolded f)))
    = mean (qubits m) (pull post (unfolded f)) (quantum c) }.

Lemma move_sound n c i t f (enabled := map rule_of (enabled_at c)) : fits n c -> In (i, t) (enabled_at c) ->
  check_move m q s n enabled (rule_of (i, t)) = Some f ->
  is_firing (sleepers q s n (map number enabled) (mover f)) c t f.
Proof.
  intros F listed H. unfold check_move in H. succeeded H. injection H as <-. rename l into checked.
  destruct (proj1 (in_enabled_at _ _ _) listed) as [[valid_ _]%wellformed_net _].
  destruct (unfold_sound _ _ _ _ _ _ _ _ valid_ (variables_fit _ _ _ _ (control_fit _ _ F)) E0) as [leaves_ pulled].
  split; cbn [mover share unfolded ends]; [easy|now apply share_is_factor| |intros; apply pulled].
  apply (Forall2_strengthen _ _ _ _ leaves_). intros b a branch (_ & k & known & fated).
  unfold fate_of in fated. destruct (try_label m k _) as [l|] eqn:labelled; [|easy]. injection fated as <-.
  apply (try_label_sound _ _ _ t _ known) in labelled as <-.
  destruct (find _ checked) as [[[l needs] a]|] eqn:found; [|easy].
  apply find_some in found as [among [<-%String.eqb_eq follows_]%andb_prop]. split.
  - destruct (Forall2_in_right _ _ _ _ (map_all_Forall2 _ _ _ E) among) as (e & _ & edge_).
    apply (edge_sound n c i t b _ e needs); auto. intros j ->.
    now apply (agrees_follows _ _ (fun a b => proj1 (Z.eqb_eq a b)) _ _ _ follows_).
  - intros j ->. apply in_without_repeats, in_flat_map. eexists. split; [exact among|now left].
Qed.

(** ** All moves of a node *)

Lemma move_shape n enabled r f : check_move m q s n enabled r = Some f -> mover f = number r /\ NoDup (ends f).
Proof. unfold check_move. intros H. succeeded H. injection H as <-. split; [easy|apply without_repeats_distinct]. Qed.

Lemma enabled_rules_distinct n deep l : forall rs, enabled_rules m q n deep l = Some rs ->
  incl (map number rs) (map number l) /\ (NoDup (map number l) -> NoDup (map number rs)).
Proof.
  induction l as [|r l IH]; cbn [enabled_rules]; intros rs H; [now injection H as <-|].
  assert (exists others, enabled_rules m q n deep l = Some others /\ (rs = others \/ rs = r :: others))
    as (others & [within distinct]%IH & [->| ->]).
  { destruct (_ && _); [succeeded H; destruct b; injection H as <-|]; eauto. }
  all: simpl; split; [auto with datatypes|inversion 1; auto using NoDup_cons].
Qed.

(** What holds of a vertex whether or not a run reaches it. *)
Lemma expand_shape n v : expand m q s n = Some v ->
  content v = n /\ map mover (firings v) = filter (fun i => negb (member i (asleep n))) (map number (active v)) /\
  NoDup (map mover (firings v)) /\ forall f, In f (firings v) -> NoDup (ends f).
Proof.
  unfold expand. intros H. succeeded H. injection H as <-. cbn [content firings active].
  apply map_all_Forall2 in E0. apply enabled_rules_distinct in E as [_ distinct].
  assert (movers : map mover l0 = filter (fun i => negb (member i (asleep n))) (map number l)).
  { rewrite filter_map. induction E0 as [|r f ? ? [E _]%move_shape]; simpl; congruence. }
  repeat split; [easy| |].
  - rewrite movers. apply NoDup_filter, distinct. cbn [rules setting_of].
    rewrite map_map, (map_ext _ fst), numbers_of_numbered by now intros []. apply seq_NoDup.
  - now intros f (r & _ & [_ ?]%move_shape)%(Forall2_in_right _ _ _ _ E0).
Qed.

Theorem expand_sound n v c : expand m q s n = Some v -> fits n c ->
  active v = map rule_of (enabled_at c) /\
  forall f, In f (firings v) -> exists t, is_firing (sleepers q s n (map number (active v)) (mover f)) c t f.
Proof.
  unfold expand. intros H F. succeeded H. injection H as <-. cbn [firings active].
  rewrite (deep_sound _ _ F) in E. apply (enabled_rules_sound _ _ _ _ _ (control_fit _ _ F)) in E as ->.
  split; [easy|]. intros f listed.
  destruct (Forall2_in_right _ _ _ _ (map_all_Forall2 _ _ _ E0) listed) as (r & [among _]%filter_In & checked).
  apply in_map_iff in among as ([i t] & <- & among). exists t. now apply (move_sound n c i).
Qed.
End Moves.
