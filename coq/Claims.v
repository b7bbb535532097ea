(** * From the ledger to the claims

    Tally.v gives each Ω that a claim speaks of, and Figures.v the figures that follow from them. *)

From Coq Require Import Bool Lia Lra QArith Qreals Reals List.
From Spoqpn Require Import Semantics Lists Sums Surds Ledger Pomsets Diagrams.
From Spoqpn Require Import Paulis Words Positivity Measurements Posteriors Figures Tally.
Import ListNotations.
Open Scope R_scope.

(** Each list of certificates has one for each finding, or none if nothing is to be proved by it. *)
Record claims_evidence := {
  leakages : list (list certificate);  (* for each finding, one if it has both sides *)
  whole_leakage : list certificate; whole_guess : list certificate;
  joint_values : list (list Z); namings : list certificate }.

Definition if_present {A} (claim : option A) (test : A -> bool) : bool :=
  match claim with Some a => test a | None => true end.
Definition present {A} (claim : option A) : bool := match claim with Some _ => true | None => false end.

Section Claims.
Variables (m : model) (q : question).

(** ** The check *)

(** The range of each finding's leakage, if all that the findings say is proved. *)
Fixpoint check_findings (fs : list finding) (sides : list (numbers * numbers)) (css : list (list certificate))
  : option (list range) :=
  match fs, sides, css with
  | [], [], [] => Some []
  | f :: fs, s :: sides, cs :: css =>
      check check_side m (secret_side f) (fst s) && check_side m (public_side f) (snd s);
      do r <- distance_range m [s] cs;
      check if_present (judgement f) (fun '(b, passes) => inside b r && decides (epsilon q) passes r);
      do rs <- check_findings fs sides css; Some (r :: rs)
  | _, _, _ => None
  end.

Definition check_observations (fs : list finding) : bool :=
  let ds := map observed fs in
  distinct ds && match asked q with
                 | Listed os => covers ds os && covers os ds
                 | _ => forallb (fun f => present (secret_side f) || present (public_side f)) fs
                 end.

Definition proves (r : option range) (test : range -> bool) : bool :=
  match r with Some r => test r | None => false end.

Definition check_verdict (fs : list finding) (rs : list range) (whole : option range) (v : verdict) : bool :=
  largest_inside (largest v) rs
  && Bool.eqb (structurally_opaque v) (forallb (fun f => present (public_side f) || negb (present (secret_side f))) fs)
  && if overall q then proves whole (decides (epsilon q) (opaque v)) else largest_decides (epsilon q) (opaque v) rs.

Definition check_claims (c : claims) (rows : list row) (e : claims_evidence) : bool :=
  let fs := findings c in
  let groups := map (group (group_by shown rows)) (seq 0 (length fs)) in
  let sides := map sides_of groups in
  let whole := distance_range m sides (whole_leakage e) in
  match check_findings fs sides (leakages e) with
  | None => false
  | Some rs =>
      check_observations fs && fit (qubits m) (held_qubits (attacker m))
      && if_present (summary c) (check_verdict fs rs whole)
      && if_present (whole_view c) (fun '(leak, guess, blind) =>
           proves whole (inside leak)
           && check_guessing m 2 (map (fun s => [fst s; snd s]) sides) (whole_guess e) (guess, blind))
      && ((length (shares c) =? length (probabilities q))%nat && forallb (check_share rows) (numbered (shares c)))
      && if_present (identified c) (fun b =>
           let values := joint_values e in
           all_different values && forallb (fun r => existsb (same_value (joint_value (row_ending r))) values) rows
           && check_guessing m (length values) (map (by_value values) groups) (namings e) b)
  end.

(** ** Small lemmas *)

Lemma if_present_sound {A} (claim : option A) test (P : A -> Prop) :
  if_present claim test = true -> (forall a, test a = true -> P a) -> if_claimed claim P.
Proof. intros H sound a ->. auto. Qed.

Lemma Forall2_by_position {A B} (P : A -> B -> Prop) (l : list A) : forall l', length l' = length l ->
  (forall i a b, nth_error l i = Some a -> nth_error l' i = Some b -> P a b) -> Forall2 P l l'.
Proof.
  induction l as [|a l IH]; intros [|b l'] [=] each; constructor; [now apply (each O)|].
  apply IH; [easy|]. intros i. apply (each (S i)).
Qed.

(** Weight comes from some run. *)
Lemma Omega_has_a_run chosen v : Omega m q chosen v -> 0 < trace m v ->
  exists run c, after m q run = Some c /\ counts m q c /\ chosen c.
Proof.
  intros [[L lists] limit] positive. destruct (limit L lists _ (blank_in_words m) _ positive) as [n near].
  specialize (near n (le_n n)). destruct (lists n) as [eligible _]. destruct (L n) as [|[run c] ?].
  - unfold R_dist, trace in *. rewrite sum_nil, Rabs_minus_sym, Rabs_pos_eq in near; lra.
  - exists run, c. now destruct (eligible run c (or_introl eq_refl)).
Qed.

Lemma side_is_present side v : side_is m side v -> if present side then 0 < trace m v else trace m v = 0.
Proof. now destruct side as [[]|]; simpl. Qed.

(** ** Findings and the verdict *)

Lemma check_findings_sound fs : forall sides css rs, check_findings fs sides css = Some rs ->
  Forall2 (are_sides m q) (map observed fs) sides -> Forall (both_physical m) sides ->
  exists truths, Forall2 (finding_is m q) fs truths /\ map fst truths = map views_of sides /\
                 Forall2 contains rs (map snd truths).
Proof.
  induction fs as [|f fs IH]; intros [|s sides] [|cs css] rs H sums states; try easy; cbn [check_findings] in H.
  { injection H as <-. exists []. repeat constructor. }
  inversion_clear sums as [|? ? ? ? [? ?] rest]. apply Forall_cons_iff in states as [? states].
  destruct (_ && _) eqn:both; [apply andb_true_iff in both as [?%check_side_sound ?%check_side_sound]|easy].
  destruct (distance_range _ _ _) as [r|] eqn:E; [apply distance_range_sound in E as (L & ? & held); [|auto]|easy].
  destruct (if_present _ _) eqn:judged; [|easy].
  destruct (check_findings _ _ _) as [rs'|] eqn:E; [|easy]. injection H as <-.
  destruct (IH _ _ _ E rest states) as (truths & ? & views & ?). exists ((views_of s, L) :: truths).
  simpl. rewrite views. repeat apply conj; constructor; try easy. do 5 (split; [easy|]).
  apply (if_present_sound _ _ _ judged). intros [b passes] [? ?]%andb_true_iff. eauto using inside_sound, decides_sound.
Qed.

Lemma structural_opacity fs truths : Forall2 (finding_is m q) fs truths ->
  forallb (fun f => present (public_side f) || negb (present (secret_side f))) fs = true <->
  Forall (fun s => trace m (snd s) = 0 -> trace m (fst s) = 0) (map fst truths).
Proof.
  induction 1 as [|f [s L] fs truths (_ & _ & S%side_is_present & P%side_is_present & _) _ IH].
  { split; constructor. }
  simpl. rewrite andb_true_iff, Forall_cons_iff, IH. apply and_iff_compat_r.
  destruct (present (public_side f)), (present (secret_side f)); simpl; split; try easy; lra.
Qed.

Lemma check_verdict_sound fs truths rs whole v : Forall2 (finding_is m q) fs truths ->
  Forall2 contains rs (map snd truths) ->
  (forall r, whole = Some r -> exists L, distance m (map fst truths) L /\ contains r L) ->
  check_verdict fs rs whole v = true -> verdict_is m q truths v.
Proof.
  intros found held whole_held [[? structural%eqb_prop]%andb_true_iff decided]%andb_true_iff.
  split; [eauto using largest_inside_sound|]. split; [rewrite structural; now apply structural_opacity|].
  destruct (overall q); [|eauto using largest_decides_sound]. destruct whole as [r|]; [|easy].
  destruct (whole_held r eq_refl) as (L & ? & ?). eauto using decides_sound.
Qed.

Lemma check_observations_sound fs rows truths : accounts m q (map observed fs) rows ->
  Forall2 (finding_is m q) fs truths -> check_observations fs = true -> complete m q (map observed fs).
Proof.
  intros ledger found [?%distinct_sound scope]%andb_true_iff. split; [|split; [easy|]].
  { intros run c runs counted.
    destruct (every_run_has_a_row _ _ _ _ ledger _ _ runs counted) as (r & _ & _ & d & ?%nth_error_In & ?). eauto. }
  assert (happen : forallb (fun f => present (secret_side f) || present (public_side f)) fs = true ->
    Forall (fun d => exists run c, after m q run = Some c /\ counts m q c /\ shows m q d c) (map observed fs)).
  { intros all. apply Forall_map, Forall_forall. intros f F. pose proof (forallb_in _ _ _ all F) as one_side.
    destruct (Forall2_in_left _ _ _ _ found F) as ([s L] & _ & O1 & O0 & S%side_is_present & P%side_is_present & _).
    apply orb_true_iff in one_side as [E|E]; rewrite E in *.
    - destruct (Omega_has_a_run _ _ O1 S) as (run & c & ? & ? & ? & _). eauto.
    - destruct (Omega_has_a_run _ _ O0 P) as (run & c & ? & ? & ? & _). eauto. }
  destruct (asked q); auto. now apply andb_true_iff in scope as [?%covers_sound ?%covers_sound].
Qed.

(** Claims that pass the check against a true ledger are true. *)
Theorem check_claims_sound c rows e : check_claims c rows e = true ->
  accounts m q (map observed (findings c)) rows -> truthful m q c.
Proof.
  unfold check_claims. rewrite <- (map_length observed (findings c)).
  destruct (check_findings _ _ _) as [rs|] eqn:E; [|easy]. rewrite !andb_true_iff, Nat.eqb_eq.
  intros (((((observations & fitting) & judged) & whole) & count & shared) & named) ledger.
  pose proof (distinct_sound _ (proj1 (andb_prop _ _ observations))) as different.
  pose proof (fun select g => groups_are_physical m q _ _ ledger different select g fitting) as states.
  assert (sides : Forall (both_physical m)
    (map sides_of (map (group (group_by shown rows)) (seq 0 (length (map observed (findings c))))))).
  { apply Forall_map, Forall_forall. split; now apply states. }
  apply check_findings_sound in E as (truths & found & views & held); [|now apply sides_of_groups|easy].
  exists truths. split; [eauto using check_observations_sound|]. split; [easy|]. repeat apply conj.
  - apply (if_present_sound _ _ _ judged). intros v. apply check_verdict_sound; [easy..|].
    rewrite views. intros r. now apply distance_range_sound.
  - apply (if_present_sound _ _ _ whole). intros [[leak guess] blind] [near guessed]%andb_true_iff.
    apply check_guessing_sound in guessed; [|apply Forall_map; revert sides; apply Forall_impl; intros s []; auto].
    rewrite views. split; [|now rewrite map_map in guessed |- *].
    destruct (distance_range _ _ _) as [r|] eqn:E; [|easy]. apply distance_range_sound in E as (L & ? & ?).
    all: eauto using inside_sound.
  - apply Forall2_by_position; [easy|]. intros k p b P B%in_numbered%(forallb_in _ _ _ shared).
    eauto using check_share_sound.
  - apply (if_present_sound _ _ _ named). intros b [[? ?]%andb_true_iff guessed]%andb_true_iff.
    apply check_guessing_sound in guessed; [eauto using identified_sound|].
    apply Forall_map, Forall_forall. intros g ?. apply Forall_map, Forall_forall. auto.
Qed.
End Claims.
