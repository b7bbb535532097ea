(** * Which observations are asked about, and which can still become so

    The signature of an event stands for its label and the labels in its past. A prefix of an observation has no
    signature more often than the whole has. So a step can be left out if it exceeds every listed observation in some
    signature, and only finitely many observations remain. *)

From Coq Require Import Arith Bool Lia NArith Permutation String List.
From Spoqpn Require Import Semantics Lists Dependence Pomsets Events History Matching Diagrams.
Import ListNotations.
Open Scope nat_scope.

(** ** Signatures *)

Definition signature (es : table event) (e : nat) : N :=
  let hash e := hash_text (event_label (event_at es e)) in
  (scramble (hash e) + total hash (members (event_past (event_at es e))))%N.

Definition occurrences (x : N) (l : list N) : nat := length (filter (N.eqb x) l).

Section Prefix.
Variables (es es' : table event) (s s' : N) (o o' : pomset).
Hypotheses (H : presents es s o) (H' : presents es' s' o').

Lemma embedded_once f g l : embedding (pomset_of es s) (pomset_of es' s') f g ->
  (forall e, In e l -> digit s e = true) -> NoDup l -> NoDup (map f l).
Proof.
  intros E within once. apply (NoDup_map_inv g). rewrite map_map, (map_ext_in _ id), map_id; [easy|].
  intros e listed%within. now apply E, (presents_events _ _ _ _ H).
Qed.

Lemma embedded_signature f g e : embedding (pomset_of es s) (pomset_of es' s') f g -> digit s e = true ->
  signature es' (f e) = signature es e.
Proof.
  intros E listed. pose proof (fun e => presents_events _ _ _ e H) as events.
  pose proof (fun e => presents_events _ _ _ e H') as events'.
  assert (within : forall i, In i (members (event_past (event_at es e))) -> digit s i = true).
  { intros i earlier%in_members. eapply has_pasts; eauto. }
  unfold signature. rewrite (embedded_label _ _ _ _ _ _ _ _ H E listed). f_equal.
  rewrite <- (total_permutation _ (map f (members (event_past (event_at es e))))), total_map.
  { apply total_ext. intros i ?%within. now rewrite (embedded_label _ _ _ _ _ _ _ _ H E). }
  apply NoDup_Permutation; eauto using embedded_once, members_once. intros j. rewrite in_map_iff, in_members.
  apply events in listed. split.
  - intros (i & <- & earlier). apply (keeps_order _ _ _ _ E i e); [apply events; auto|easy|now apply in_members].
  - intros earlier. destruct (closed_below _ _ _ _ E e j) as [event undone]; auto.
    { apply events'. apply (has_pasts _ _ _ H' j (f e)); [|easy]. eapply events', keeps_events; eauto. }
    exists (g j). split; [easy|]. apply in_members, (keeps_order _ _ _ _ E (g j) e); auto. now rewrite undone.
Qed.

Theorem prefix_signatures x : prefix_of o o' ->
  occurrences x (map (signature es) (members s)) <= occurrences x (map (signature es') (members s')).
Proof.
  intros P. assert (prefix_of (pomset_of es s) (pomset_of es' s')) as (f & g & E).
  { apply (prefix_trans _ o); [apply isomorphic_prefix, isomorphic_sym, H|].
    apply (prefix_trans _ o' _ P), isomorphic_prefix, H'. }
  assert (count : forall (h : nat -> N) l, occurrences x (map h l) = length (filter (fun e => (x =? h e)%N) l)).
  { unfold occurrences. induction l; simpl; [|destruct (x =? _)%N]; simpl; congruence. }
  rewrite !count, <- (map_length f). apply NoDup_incl_length.
  - apply (embedded_once f g _ E); [|apply NoDup_filter, members_once]. now intros e [?%in_members _]%filter_In.
  - intros ? (e & <- & [listed%in_members ?]%filter_In)%in_map_iff. apply filter_In.
    rewrite (embedded_signature f g), in_members, <- (presents_events _ _ _ _ H') by easy. split; [|easy].
    now apply (keeps_events _ _ _ _ _ E), (presents_events _ _ _ _ H).
Qed.
End Prefix.

(** ** What is computed once for a question *)

Record target := { target_outline : outline; target_signatures : list N }.

(** [targets] is [None] if a listed observation is not well drawn. *)
Record survey := {
  footprints : table footprint; catalogue : table event; numbered_events : list (nat * event); signatures : table N;
  targets : option (list target) }.

Definition target_of (d : diagram) : target := {|
  target_outline := drawn_outline d; target_signatures := map (signature (drawn_events d)) (members (drawn_set d)) |}.

Definition survey_of (m : model) (q : question) (all : list event) : survey :=
  let es := table_of all in
  let '(os, needed) := match asked q with Listed os => (os, length all) | _ => ([], 0) end in
  {| footprints := footprints_of m q; catalogue := es; numbered_events := numbered all;
     signatures := table_of (map (signature es) (seq 0 needed));
     targets := check forallb well_drawn os; Some (map target_of os) |}.

Definition signature_in (x : survey) (e : nat) : N :=
  match get (signatures x) e with Some found => found | None => signature (catalogue x) e end.

(** ** The checks *)

(** Whether the events [s] are the diagram. *)
Definition shows_diagram (x : survey) (s : N) (d : diagram) : bool :=
  well_drawn d && matches (outline_of (catalogue x) s) (drawn_outline d).

Definition is_asked (q : question) (x : survey) (h : history) : option bool :=
  match asked q with
  | Listed _ =>
      do ts <- targets x;
      let size := length (members (seen h)) in
      match filter (fun t => length (target_signatures t) =? size) ts with
      | [] => Some false
      | candidates =>
          let ours := outline_of (catalogue x) (seen h) in
          Some (existsb (fun t => matches ours (target_outline t)) candidates)
      end
  | Depth d => Some (events_in h <=? d)
  | Everything => Some true
  end.

(** Whether, with the event [new], the events [s] have some signature more often than each of the targets has. *)
Definition exceeds (x : survey) (ts : list target) (s : N) (new : nat) : bool :=
  let ours := map (signature_in x) (members (N.setbit s (N.of_nat new))) in
  forallb (fun t =>
    let too_often sign := occurrences sign (target_signatures t) <? occurrences sign ours in
    if too_often (signature_in x new) then true else existsb too_often ours) ts.

(** Whether nothing is asked about after a step of the transition [i] with this label. For listed observations, the
    table must have the step's event. *)
Definition beyond (q : question) (x : survey) (h : history) (i : nat) (label : string) : bool :=
  if String.eqb label "" then false else
  match asked q, targets x, causes q (footprint_at (footprints x) i) label h with
  | Depth d, _, _ => d <=? events_in h
  | Listed _, Some ts, Some past =>
      let sought '(e, found) := if (event_past found =? past)%N then is_new (catalogue x) label past h e else false in
      match find sought (numbered_events x) with
      | Some (new, _) => exceeds x ts (seen h) new
      | None => false
      end
  | _, _, _ => false
  end.

Section Soundness.
Variables (m : model) (q : question) (all : list event).
Notation x := (survey_of m q all).
Notation records := (records m q (catalogue x)).

Lemma footprints_survey : footprints x = footprints_of m q.
Proof. unfold survey_of. now destruct (asked q). Qed.

Lemma signature_in_survey e : signature_in x e = signature (catalogue x) e.
Proof.
  assert (exists n, signatures x = table_of (map (signature (catalogue x)) (seq 0 n))) as [n E].
  { unfold survey_of. destruct (asked q); eexists; reflexivity. }
  unfold signature_in. rewrite E, get_table_of, nth_error_map. destruct (nth_error _ e) as [e'|] eqn:found; [|easy].
  assert (e < length (seq 0 n)) by (apply nth_error_Some; congruence). rewrite seq_length in *.
  apply (nth_error_nth _ _ 0) in found. now rewrite <- found, seq_nth.
Qed.

Lemma targets_survey os ts : asked q = Listed os -> targets x = Some ts ->
  ts = map target_of os /\ forall d, In d os -> presents (drawn_events d) (drawn_set d) (drawn d).
Proof.
  unfold survey_of. intros -> E. cbn [targets] in E. succeeded E.
  split; [congruence|]. eauto using drawn_presents, forallb_in.
Qed.

Theorem shows_diagram_sound h fired d : records h fired -> shows_diagram x (seen h) d = true ->
  isomorphic (observation m q fired) (drawn d).
Proof. intros H%records_presents [H'%drawn_presents M]%andb_prop. now apply (matches_spec _ _ _ _ _ _ H H'). Qed.

Theorem is_asked_sound h fired b : records h fired -> is_asked q x h = Some b -> b = true <-> asked_about m q fired.
Proof.
  unfold is_asked, asked_about. intros R A. pose proof (records_presents _ _ _ _ _ R) as H.
  destruct (asked q) as [os|d|] eqn:scope.
  2: { injection A as <-. now rewrite Nat.leb_le, (records_count _ _ _ _ _ R). }
  2: now injection A as <-.
  destruct (targets x) as [ts|] eqn:T; [|easy]. destruct (targets_survey _ _ scope T) as [-> H'].
  cbv zeta in A. set (candidates := filter _ _) in A.
  assert (b = existsb (fun t => matches (outline_of (catalogue x) (seen h)) (target_outline t)) candidates) as ->.
  { destruct candidates; injection A as <-; reflexivity. }
  rewrite existsb_exists. split.
  - intros (? & [(d & <- & listed)%in_map_iff _]%filter_In & M). exists d.
    now rewrite <- (matches_spec _ _ _ _ _ _ H (H' d listed)).
  - intros (d & listed & I). exists (target_of d). split; [|now apply (matches_spec _ _ _ _ _ _ H (H' d listed))].
    apply filter_In. split; [now apply in_map|]. apply Nat.eqb_eq.
    destruct (isomorphism_permutes _ _ _ _ _ _ H (H' d listed) I) as (f & _ & _ & P%Permutation_length).
    cbn [target_of target_signatures]. now rewrite map_length in *.
Qed.

Theorem beyond_sound h fired i label : records h fired -> beyond q x h i label = true ->
  forall rest, ~ asked_about m q (fired ++ (i, label) :: rest).
Proof.
  unfold beyond, asked_about. intros R B rest. destruct (String.eqb_spec label "") as [|labelled]; [easy|].
  change (fired ++ (i, label) :: rest) with (fired ++ [(i, label)] ++ rest). rewrite app_assoc.
  destruct (asked q) as [os|d|] eqn:scope; [| |easy].
  2: { apply Nat.leb_le in B. rewrite !event_count_app, <- (records_count _ _ _ _ _ R). unfold event_count at 1.
       apply String.eqb_neq in labelled. simpl. rewrite labelled. simpl. lia. }
  destruct (targets x) as [ts|] eqn:T; [|easy]. destruct (targets_survey _ _ scope T) as [-> H'].
  rewrite footprints_survey in B. destruct (causes _ _ _ _) as [past|] eqn:C; [|easy].
  cbv zeta in B. destruct (find _ _) as [[new e]|] eqn:found; [|easy]. apply find_some in found as [_ fresh].
  destruct (event_past e =? past)%N; [|easy].
  pose proof (new_event_presents _ _ _ _ _ _ _ _ _ R labelled C fresh) as H. intros (d & listed & I%isomorphic_prefix).
  apply (prefix_trans _ _ _ (observation_prefix m q _ rest)) in I.
  apply (forallb_in _ _ (target_of d)) in B; [|now apply in_map]. cbv beta zeta in B.
  rewrite (map_ext _ _ signature_in_survey), <- orb_lazy_alt, orb_true_iff, existsb_exists in B.
  destruct B as [B|(? & _ & B)]; apply Nat.ltb_lt, Nat.lt_nge in B;
    exact (B (prefix_signatures _ _ _ _ _ _ H (H' d listed) _ I)).
Qed.
End Soundness.
