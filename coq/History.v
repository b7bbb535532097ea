(** * The observation so far

    A node says which events of the table it has seen. For each key of Dependence.v it also has a past: the events at
    or before the steps that stamped the key. A step comes after the pasts of the keys that it awaits. This file proves
    that these pasts compute the causal order.

    A node may give up a key as lost, so that more runs meet in it; no later step can then await that key. The log
    observer needs no pasts at all, since a new event comes after all the others. *)

From Coq Require Import Arith Bool Lia NArith String List.
From Spoqpn Require Import Semantics Lists Dependence Pomsets Events.
Import ListNotations.
Open Scope nat_scope.

(** [pasts] has the pasts that are neither empty nor lost, in the order of their keys. *)
Record history := { seen : N; events_in : nat; lost : N; pasts : list (nat * N) }.

Definition no_history : history := {| seen := 0; events_in := 0; lost := 0; pasts := [] |}.

Definition gather (keys : N) (ps : list (nat * N)) : N :=
  fold_right (fun p past => if digit keys (fst p) then N.lor (snd p) past else past) 0%N ps.

Fixpoint stamp (now : N) (key : nat) (ps : list (nat * N)) : list (nat * N) :=
  match ps with
  | [] => [(key, now)]
  | p :: rest =>
      if key =? fst p then (key, N.lor (snd p) now) :: rest
      else if key <? fst p then (key, now) :: ps else p :: stamp now key rest
  end.

Definition next_pasts (keys now gone : N) (ps : list (nat * N)) : list (nat * N) :=
  let kept := filter (fun p => negb (digit gone (fst p))) ps in
  if (now =? 0)%N then kept else fold_right (stamp now) kept (members (N.ldiff keys gone)).

Fixpoint pasts_eqb (ps ps' : list (nat * N)) : bool :=
  match ps, ps' with
  | [], [] => true
  | p :: ps, p' :: ps' => (fst p =? fst p') && (snd p =? snd p')%N && pasts_eqb ps ps'
  | _, _ => false
  end.

(** The events that a step with the footprint [f] comes after. *)
Definition causes (q : question) (f : footprint) (label : string) (h : history) : option N :=
  if log_observer q then check may_emit f || String.eqb label ""; Some (seen h)
  else check (N.land (awaits f) (lost h) =? 0)%N; Some (gather (awaits f) (pasts h)).

Definition is_new (es : table event) (label : string) (past : N) (h : history) (e : nat) : bool :=
  let found := event_at es e in
  negb (digit (seen h) e) && (event_past found =? past)%N && String.eqb (event_label found) label.

(** Whether a step of the transition [i] with this label leads from [h] to [h']. *)
Definition advances (q : question) (fs : table footprint) (es : table event) (i : nat) (label : string)
    (h h' : history) : bool :=
  let f := footprint_at fs i in
  let new := N.ldiff (seen h') (seen h) in
  match causes q f label h with
  | None => false
  | Some past =>
      (if String.eqb label "" then (seen h' =? seen h)%N && (events_in h' =? events_in h)
       else let e := N.to_nat (N.log2 new) in
         is_new es label past h e && (seen h' =? N.setbit (seen h) (N.of_nat e))%N && (events_in h' =? S (events_in h)))
      && (log_observer q || subset (lost h) (lost h')
          && pasts_eqb (pasts h') (next_pasts (stamps f) (N.lor past new) (lost h') (pasts h)))
  end.

(** ** The operations on pasts *)

Definition in_past (ps : list (nat * N)) (key e : nat) : bool :=
  existsb (fun p => (key =? fst p) && digit (snd p) e) ps.

Lemma digit_gather keys ps e :
  digit (gather keys ps) e = true <-> exists key, digit keys key = true /\ in_past ps key e = true.
Proof.
  induction ps as [|[k past] ps IH]; simpl; [rewrite digit_0; split; [|intros (_ & _ & ?)]; easy|].
  setoid_rewrite orb_true_iff. setoid_rewrite andb_true_iff. setoid_rewrite Nat.eqb_eq.
  destruct (digit keys k) eqn:awaited; rewrite ?digit_lor, ?orb_true_iff, IH; split.
  - intros [?|(key & ? & ?)]; eauto.
  - intros (key & ? & [[_ ?]|?]); eauto.
  - intros (key & ? & ?). eauto.
  - intros (key & ? & [[-> _]|?]); [congruence|eauto].
Qed.

Lemma in_past_stamp now k ps key e : in_past (stamp now k ps) key e = (key =? k) && digit now e || in_past ps key e.
Proof.
  induction ps as [|[k' past] ps IH]; simpl; [easy|]. destruct (Nat.eqb_spec k k') as [<-|_]; simpl.
  - rewrite digit_lor. now destruct (key =? k), (digit now e), (digit past e).
  - destruct (k <? k'); simpl; [easy|]. rewrite IH, !orb_assoc. f_equal. apply orb_comm.
Qed.

Lemma in_next_pasts keys now gone ps key e : digit gone key = false ->
  in_past (next_pasts keys now gone ps) key e = digit keys key && digit now e || in_past ps key e.
Proof.
  intros kept. unfold next_pasts. set (rest := filter _ ps). assert (in_past rest key e = in_past ps key e) as <-.
  { subst rest. induction ps as [|[k past] ps IH]; simpl; [easy|]. rewrite <- IH.
    destruct (digit gone k) eqn:?; simpl; [|easy]. now destruct (Nat.eqb_spec key k); [congruence|]. }
  destruct (N.eqb_spec now 0) as [->|_]; [now rewrite digit_0, andb_false_r|].
  replace (digit keys key) with (member key (members (N.ldiff keys gone))).
  - induction (members _) as [|k ks IH]; simpl; [easy|]. now rewrite in_past_stamp, IH, andb_orb_distrib_l, orb_assoc.
  - apply eq_true_iff_eq. now rewrite member_in, in_members, digit_ldiff, kept, andb_true_r.
Qed.

Lemma pasts_eqb_eq ps : forall ps', pasts_eqb ps ps' = true -> ps = ps'.
Proof.
  induction ps as [|[] ps IH]; intros [|[] ps']; simpl; try easy.
  now intros [[->%Nat.eqb_eq ->%N.eqb_eq]%andb_prop ->%IH]%andb_prop.
Qed.

Section Records.
Variables (m : model) (q : question) (es : table event).
Notation fs := (footprints_of m q).
Notation observation := (observation m q).
Implicit Types fired : list (nat * string).

(** ** What a history says of a run *)

(** [f] takes each labelled step of the run to its event in [s], and [g] takes it back. *)
Record numbering (f g : nat -> nat) (s : N) fired : Prop := {
  to_events : forall j, is_event (observation fired) j ->
    digit s (f j) = true /\ event_label (event_at es (f j)) = label_at (observation fired) j /\ g (f j) = j;
  to_steps : forall e, digit s e = true -> is_event (observation fired) (g e) /\ f (g e) = e;
  causal_order : forall e e', digit s e' = true ->
    digit (event_past (event_at es e')) e = true <-> digit s e = true /\ precedes (observation fired) (g e) (g e') }.

Definition reaches fired (i key : nat) : Prop := exists j,
  j < length fired /\ at_or_before m q fired i j /\ digit (stamps (footprint_at fs (transition_at fired j))) key = true.

Definition pasts_right (g : nat -> nat) (h : history) fired : Prop :=
  if log_observer q
  then forall j, is_event (observation fired) j -> may_emit (footprint_at fs (transition_at fired j)) = true
  else forall key e, digit (lost h) key = false ->
    in_past (pasts h) key e = true <-> digit (seen h) e = true /\ reaches fired (g e) key.

Definition records (h : history) fired : Prop :=
  events_in h = event_count fired /\ exists f g, numbering f g (seen h) fired /\ pasts_right g h fired.

Theorem records_nothing : records no_history [].
Proof.
  assert (none : forall j, ~ is_event (observation []) j) by now intros j ?%event_bound.
  split; [easy|]. exists id, id. split; [split|unfold pasts_right; destruct (log_observer q)]; cbn [seen no_history].
  all: try setoid_rewrite digit_0; try now intros j ?%none. all: easy.
Qed.

Lemma numbering_presents f g s fired : numbering f g s fired -> presents es s (observation fired).
Proof.
  intros [forth back order]. split.
  - intros e [event E]%back. destruct (forth _ event) as (_ & L & _). rewrite E in L. now rewrite L.
  - intros e e' listed. now rewrite order.
  - exists f, g. split; [|split]; cbn [pomset_of label_at precedes].
    + now intros j (-> & ? & ?)%forth.
    + intros e event. apply back. unfold is_event in event. cbn in event. now destruct (digit s e).
    + intros i j (? & _ & E)%forth (? & _ & E')%forth. now rewrite order, E, E'.
Qed.

Theorem records_presents h fired : records h fired -> presents es (seen h) (observation fired).
Proof. intros (_ & f & g & H & _). eapply numbering_presents, H. Qed.

Theorem records_count h fired : records h fired -> events_in h = event_count fired.
Proof. now intros []. Qed.

(** ** One more step *)

Lemma event_last fired t l j : is_event (observation (fired ++ [(t, l)])) j <->
  is_event (observation fired) j \/ j = length fired /\ l <> ""%string.
Proof.
  pose proof (event_bound m q (fired ++ [(t, l)]) j) as bound. rewrite app_length in bound.
  pose proof (event_bound m q fired j) as bound'. unfold is_event in *. cbn [length] in bound.
  destruct (lt_eq_lt_dec j (length fired)) as [[early| ->]|late].
  - rewrite label_app by easy. intuition lia.
  - rewrite label_last. intuition lia.
  - intuition lia.
Qed.

Lemma step_bound f g s fired e : numbering f g s fired -> digit s e = true -> g e < length fired.
Proof. intros H listed. eapply event_bound, H, listed. Qed.

(** [past] has the events that precede the step [(t, l)]. *)
Definition is_past (g : nat -> nat) (s : N) fired (t : nat) (l : string) (past : N) : Prop := forall e,
  digit past e = true <-> digit s e = true /\ precedes (observation (fired ++ [(t, l)])) (g e) (length fired).

Lemma causes_right f g h fired t l past : numbering f g (seen h) fired -> pasts_right g h fired ->
  causes q (footprint_at fs t) l h = Some past -> log_observer q = false \/ l <> ""%string ->
  is_past g (seen h) fired t l past.
Proof.
  unfold pasts_right, causes. intros H P C needed e. rewrite precedes_last.
  destruct (log_observer q) eqn:log; succeeded C; injection C as <-.
  - apply orb_prop in E as [emits|silent%String.eqb_eq]; [|now destruct needed].
    split; [intros listed|easy]. split; [easy|]. exists (g e). repeat split; [eapply step_bound; eauto|now left|].
    apply emitters_dependent; auto. now apply P, H.
  - assert (kept : forall key, digit (awaits (footprint_at fs t)) key = true -> digit (lost h) key = false).
    { intros key awaited. apply N.eqb_eq, (f_equal (fun s => digit s key)) in E.
      now rewrite digit_land, digit_0, awaited in E. }
    rewrite digit_gather. setoid_rewrite dependent_keys. split.
    + intros (key & awaited & (? & j & ? & ? & ?)%P); eauto 8.
    + intros (? & j & ? & ? & key & ? & ?). exists key. rewrite P by auto. unfold reaches. eauto 8.
Qed.

Lemma numbering_silent f g s fired t : numbering f g s fired -> numbering f g s (fired ++ [(t, ""%string)]).
Proof.
  intros H. split.
  - intros j [event|[_ []]]%event_last; [|easy]. rewrite label_app by eapply event_bound, event. now apply H.
  - intros e listed. rewrite event_last. destruct (to_steps _ _ _ _ H e); auto.
  - intros e e' listed. rewrite precedes_app by (eapply step_bound; eauto). now apply H.
Qed.

Definition extend (f : nat -> nat) (x y : nat) : nat -> nat := fun i => if i =? x then y else f i.

Lemma extend_new f x y : extend f x y x = y.
Proof. unfold extend. now rewrite Nat.eqb_refl. Qed.

Lemma extend_old f x y i : i <> x -> extend f x y i = f i.
Proof. unfold extend. now intros ->%Nat.eqb_neq. Qed.

Lemma numbering_event f g h fired t l past new : numbering f g (seen h) fired -> is_past g (seen h) fired t l past ->
  l <> ""%string -> is_new es l past h new = true ->
  numbering (extend f (length fired) new) (extend g new (length fired)) (N.setbit (seen h) (N.of_nat new))
    (fired ++ [(t, l)]).
Proof.
  intros H P labelled [[unseen%negb_true_iff <-%N.eqb_eq]%andb_prop L%String.eqb_eq]%andb_prop.
  pose proof (fun e => step_bound _ _ _ _ e H) as bound. destruct H as [forth back order]. split.
  - intros j [event|[-> _]]%event_last; rewrite digit_setbit; [|now rewrite !extend_new, label_last, Nat.eqb_refl].
    pose proof (event_bound _ _ _ _ event). destruct (forth _ event) as (listed & ? & ?).
    rewrite (extend_old f), extend_old, label_app, listed, orb_true_r by (lia || congruence). easy.
  - intros e. rewrite digit_setbit, event_last. destruct (Nat.eqb_spec e new) as [->|old]; intros listed.
    + rewrite !extend_new. auto.
    + pose proof (bound e listed). rewrite (extend_old g), extend_old by lia. destruct (back e listed). auto.
  - intros e e'. rewrite !digit_setbit. unfold extend. intros listed'.
    assert (last : forall j, ~ precedes (observation (fired ++ [(t, l)])) (length fired) j).
    { intros j below%precedes_bound. rewrite app_length in below. simpl in below. lia. }
    destruct (Nat.eqb_spec e' new) as [E|old]; [rewrite E, (P e)|rewrite order by easy].
    all: destruct (Nat.eqb_spec e new) as [->|_]; [rewrite unseen; split; [easy|now intros [_ ?%last]]|].
    + easy.
    + now rewrite precedes_app by auto.
Qed.

Lemma reaches_last fired t l i key : reaches (fired ++ [(t, l)]) i key <->
  digit (stamps (footprint_at fs t)) key = true /\ at_or_before m q (fired ++ [(t, l)]) i (length fired)
  \/ reaches fired i key.
Proof.
  unfold reaches, at_or_before. rewrite app_length. cbn [length]. split.
  - intros (j & bound & before & stamped). destruct (Nat.eq_dec j (length fired)) as [->|].
    + rewrite transition_last in stamped. auto.
    + right. exists j. rewrite precedes_app, transition_app in * by lia. repeat split; auto. lia.
  - intros [[? ?]|(j & ? & ? & ?)]; [exists (length fired); rewrite transition_last|exists j].
    + repeat split; auto. lia.
    + rewrite precedes_app, transition_app by easy. repeat split; auto. lia.
Qed.

(** The new pasts are right, if [g'] keeps the old events at their steps and has any new one at the last. *)
Lemma pasts_advance f g g' h h' fired t l past : numbering f g (seen h) fired -> pasts_right g h fired ->
  causes q (footprint_at fs t) l h = Some past ->
  (forall e, digit (seen h) e = true -> digit (seen h') e = true /\ g' e = g e) ->
  (forall e, digit (seen h') e = true -> digit (seen h) e = false -> g' e = length fired) ->
  log_observer q || subset (lost h) (lost h') && pasts_eqb (pasts h')
    (next_pasts (stamps (footprint_at fs t)) (N.lor past (N.ldiff (seen h') (seen h))) (lost h') (pasts h)) = true ->
  pasts_right g' h' (fired ++ [(t, l)]).
Proof.
  intros H P C old new next. pose proof (causes_right _ _ _ _ _ _ _ H P C) as before.
  unfold pasts_right, causes in *. destruct (log_observer q).
  { intros j [event|[-> labelled%String.eqb_neq]]%event_last.
    - rewrite transition_app by eapply event_bound, event. auto.
    - succeeded C. now rewrite transition_last, <- E, labelled, orb_false_r. }
  apply andb_prop in next as [less ->%pasts_eqb_eq]. rewrite subset_spec in less. intros key e kept.
  rewrite in_next_pasts, orb_true_iff, andb_true_iff, digit_lor, digit_ldiff, orb_true_iff, reaches_last by easy.
  rewrite P, (before (or_introl eq_refl) e) by (apply not_true_is_false; intros ?%less; congruence).
  unfold at_or_before. destruct (digit (seen h) e) eqn:listed.
  - destruct (old e listed) as [-> ->]. pose proof (step_bound _ _ _ _ _ H listed). simpl. intuition (lia || easy).
  - rewrite andb_true_r. split; [intuition auto; easy|]. intros [listed' [[? _]|(j & early & reached & _)]]; [auto|].
    rewrite new in reached by easy. destruct reached as [|?%precedes_bound]; lia.
Qed.

Theorem advances_sound t l h h' fired :
  advances q fs es t l h h' = true -> records h fired -> records h' (fired ++ [(t, l)]).
Proof.
  unfold advances, records. intros A (count & f & g & H & P).
  destruct (causes _ _ _ _) as [past|] eqn:C; [|easy]. apply andb_prop in A as [A next].
  rewrite event_count_app. unfold event_count at 2. cbn [filter snd]. destruct (String.eqb_spec l "") as [->|labelled].
  - apply andb_prop in A as [S%N.eqb_eq ->%Nat.eqb_eq]. split; [simpl; lia|]. exists f, g. split.
    + rewrite S. now apply numbering_silent.
    + eapply pasts_advance; eauto; rewrite S; [auto|congruence].
  - set (new := N.to_nat _) in A. apply andb_prop in A as [[fresh S%N.eqb_eq]%andb_prop ->%Nat.eqb_eq].
    split; [simpl; lia|]. exists (extend f (length fired) new), (extend g new (length fired)). split.
    + rewrite S. eapply numbering_event; eauto using causes_right.
    + apply andb_prop in fresh as [[unseen%negb_true_iff _]%andb_prop _].
      eapply pasts_advance; eauto; rewrite S; intros e; rewrite digit_setbit; unfold extend.
      all: destruct (Nat.eqb_spec e new) as [->|]; simpl; (congruence || auto).
Qed.

(** A new event gives the observation after the step, whether or not a node has it. *)
Theorem new_event_presents t l h past new fired : records h fired -> l <> ""%string ->
  causes q (footprint_at fs t) l h = Some past -> is_new es l past h new = true ->
  presents es (N.setbit (seen h) (N.of_nat new)) (observation (fired ++ [(t, l)])).
Proof. intros (_ & f & g & H & P) ? ? ?. eapply numbering_presents, numbering_event; eauto using causes_right. Qed.
End Records.
