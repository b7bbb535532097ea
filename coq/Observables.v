(** * Observables: sums of Pauli strings

    The kernel never holds a state. It holds observables, and reasons about their means in whatever state there is. *)

From Coq Require Import Bool FunctionalExtensionality Lia Lra NArith Reals List.
From Spoqpn Require Import Semantics Lists Sums Surds Vectors Paulis.
Import ListNotations.
Open Scope R_scope.

Definition observable := list (pstring * surd).
Definition unit_observable : observable := [(no_letters, one)].

Definition mean (n : nat) (A : observable) (rho : state) : R :=
  sum (fun t => real (snd t) * expectation n (string_matrix n (fst t)) rho) A.
Arguments mean : simpl never.

(** ** Arithmetic

    An observable is normalized if its strings ascend and no coefficient is 0. No lemma depends on that. *)

Definition compare_strings (s t : pstring) : comparison :=
  if (fst s =? fst t)%N then (snd s ?= snd t)%N else (fst s ?= fst t)%N.

Fixpoint oplus (A B : observable) {struct A} : observable :=
  match A with [] => B | t :: A' =>
    (fix merge B := match B with [] => A | u :: B' =>
      match compare_strings (fst t) (fst u) with
      | Lt => t :: oplus A' B
      | Gt => u :: merge B'
      | Eq => match splus (snd t) (snd u) with [] => oplus A' B' | c => (fst t, c) :: oplus A' B' end
      end end) B
  end.
Definition oopp (A : observable) : observable := map (fun t => (fst t, sopp (snd t))) A.
Definition oscale (c : surd) (A : observable) : observable :=
  if is_zero c then [] else if is_one c then A else map (fun t => (fst t, stimes c (snd t))) A.

Fixpoint in_pairs (l : list observable) : list observable :=
  match l with A :: B :: l => oplus A B :: in_pairs l | _ => l end.
Fixpoint merge_all (rounds : nat) (l : list observable) : observable :=
  match l, rounds with [A], _ => A | _ :: _, S rounds => merge_all rounds (in_pairs l) | _, _ => concat l end.
Definition normalize (A : observable) : observable :=
  match A with
  | [] | [(_, _ :: _)] => A
  | [(_, _ :: _) as t; (_, _ :: _) as u] => oplus [t] [u]
  | _ => merge_all 64 (map (fun t => if is_zero (snd t) then [] else [t]) A)
  end.

Section Means.
Variable n : nat.

Lemma mean_nil rho : mean n [] rho = 0.
Proof. reflexivity. Qed.

Lemma mean_cons s c A rho : mean n ((s, c) :: A) rho = real c * expectation n (string_matrix n s) rho + mean n A rho.
Proof. reflexivity. Qed.

Lemma mean_app A B rho : mean n (A ++ B) rho = mean n A rho + mean n B rho.
Proof. apply sum_app. Qed.

Lemma mean_flat_map {T} (f : T -> observable) l rho : mean n (flat_map f l) rho = sum (fun a => mean n (f a) rho) l.
Proof. apply sum_flat_map. Qed.

Lemma expectation_string s rho : expectation n (string_matrix n s) rho = sum (value n s) rho.
Proof. reflexivity. Qed.

Lemma expectation_no_letters rho : expectation n (string_matrix n no_letters) rho = expectation n identity rho.
Proof. apply sum_ext. intros psi _. apply value_none. Qed.

Lemma mean_unit rho : mean n unit_observable rho = expectation n identity rho.
Proof. unfold unit_observable. rewrite mean_cons, mean_nil, real_one, expectation_no_letters. ring. Qed.

Lemma mean_vector s c A psi : mean n ((s, c) :: A) [psi] = real c * value n s psi + mean n A [psi].
Proof. rewrite mean_cons, expectation_string. simpl. ring. Qed.

Lemma mean_by_vectors A rho : mean n A rho = sum (fun psi => mean n A [psi]) rho.
Proof.
  induction A as [|[s c] A IH]; [now rewrite sum_zero|].
  rewrite mean_cons, IH, expectation_string, <- sum_scale, <- sum_plus. apply sum_ext. intros. now rewrite mean_vector.
Qed.

Lemma compare_strings_eq s t : compare_strings s t = Eq -> s = t.
Proof.
  destruct s as [x z], t as [x' z']. unfold compare_strings. simpl.
  destruct (N.eqb_spec x x') as [->|]; now intros ->%N.compare_eq.
Qed.

Lemma mean_oplus A B rho : mean n (oplus A B) rho = mean n A rho + mean n B rho.
Proof.
  revert B. induction A as [|[s c] A IH]; intros B; [rewrite mean_nil; cbn [oplus]; ring|].
  induction B as [|[t d] B IH']; [rewrite mean_nil; cbn [oplus]; ring|].
  cbn [oplus fst snd] in *. destruct (compare_strings s t) eqn:E.
  - apply compare_strings_eq in E as <-. generalize (real_plus c d).
    destruct (splus c d); rewrite !mean_cons, IH, ?real_nil; nra.
  - rewrite !mean_cons, IH, mean_cons. ring.
  - rewrite mean_cons, IH', !mean_cons. ring.
Qed.

Lemma mean_oopp A rho : mean n (oopp A) rho = - mean n A rho.
Proof. unfold mean, oopp. induction A as [|t A IH]; simpl; rewrite ?IH, ?real_opp; ring. Qed.

Lemma mean_oscale c A rho : mean n (oscale c A) rho = real c * mean n A rho.
Proof.
  unfold oscale. destruct (is_zero c) eqn:E; [rewrite (is_zero_sound _ E), mean_nil; ring|].
  destruct (is_one c) eqn:E'; [rewrite (is_one_sound _ E'); ring|].
  unfold mean. rewrite sum_map, <- sum_scale. apply sum_ext. intros. cbn [fst snd]. rewrite real_times. ring.
Qed.

Lemma mean_in_pairs rho : forall l, mean n (concat (in_pairs l)) rho = mean n (concat l) rho.
Proof. fix IH 1. intros [|A [|B l]]; try reflexivity. simpl. rewrite !mean_app, mean_oplus, IH. ring. Qed.

Lemma mean_merge_all rounds rho : forall l, mean n (merge_all rounds l) rho = mean n (concat l) rho.
Proof.
  induction rounds as [|rounds IH]; intros [|A [|B l]]; cbn [merge_all]; try easy; try (simpl; now rewrite app_nil_r).
  now rewrite IH, mean_in_pairs.
Qed.

Lemma mean_normalize A rho : mean n (normalize A) rho = mean n A rho.
Proof.
  assert (mean n (merge_all 64 (map (fun t => if is_zero (snd t) then [] else [t]) A)) rho = mean n A rho).
  { rewrite mean_merge_all, <- flat_map_concat_map, mean_flat_map. apply sum_ext.
    intros [s [|]] _; simpl; rewrite ?mean_cons, mean_nil, ?real_nil; ring. }
  destruct A as [|[s [|]] [|[t [|]] [|]]]; easy.
Qed.

(** ** What holds in every state *)

Lemma trace_nonneg rho : 0 <= expectation n identity rho.
Proof. apply sum_nonneg. intros. apply dot_nonneg. Qed.

Lemma string_bounded s rho :
  - expectation n identity rho <= expectation n (string_matrix n s) rho <= expectation n identity rho.
Proof.
  rewrite expectation_string, expectation_dot. unfold identity. induction rho as [|psi rho IH]; simpl; [lra|].
  generalize (value_bounded n s psi). lra.
Qed.

Lemma mean_without_trace A rho : expectation n identity rho = 0 -> mean n A rho = 0.
Proof.
  intros H. apply sum_zero. intros t _. apply Rmult_eq_0_compat_l. generalize (string_bounded (fst t) rho). lra.
Qed.

(** The coefficient of the identity, less the magnitudes of all the others. *)
Definition margin (A : observable) : surd :=
  ssum (fun t => match compare_strings (fst t) no_letters with Eq => snd t | _ => sopp (magnitude (snd t)) end) A.
Definition dominant (A : observable) : bool := is_positive (margin A).

Lemma margin_sound A rho : real (margin A) * expectation n identity rho <= mean n A rho.
Proof.
  unfold margin. rewrite real_ssum, Rmult_comm, <- sum_scale. apply sum_le. intros [s c] _. cbn [fst snd].
  assert (expectation n identity rho * real (sopp (magnitude c)) <= real c * expectation n (string_matrix n s) rho).
  { rewrite real_opp. generalize (magnitude_sound c) (string_bounded s rho). unfold Rabs. destruct Rcase_abs; nra. }
  destruct (compare_strings s no_letters) eqn:E; try easy.
  apply compare_strings_eq in E as ->. rewrite expectation_no_letters. lra.
Qed.

Theorem dominant_sound A rho : dominant A = true -> 0 < expectation n identity rho -> 0 < mean n A rho.
Proof. intros H%is_positive_sound. generalize (margin_sound A rho). nra. Qed.

(** ** Qubits that nothing has touched yet, and so are still |0> *)

Definition untouched (touched : N) (rho : state) : Prop :=
  forall psi q, In psi rho -> (q < n)%nat -> digit touched q = false -> letter_matrix Z_ q psi = psi.

Definition prune (touched : N) (A : observable) : observable :=
  let idle := N.ldiff (N.ones (N.of_nat n)) touched in
  normalize (flat_map (fun '((x, z), c) => if (N.land x idle =? 0)%N then [((x, N.ldiff z idle), c)] else []) A).

Definition initial_value (A : observable) : surd :=
  ssum (fun t => if (N.land (fst (fst t)) (N.ones (N.of_nat n)) =? 0)%N then snd t else []) A.

Lemma untouched_start touched : untouched touched [ket 0].
Proof.
  intros psi q [<-|[]] _ _. pointwise x. simpl. rewrite diagonal_at. unfold ket.
  destruct (N.eqb_spec x 0) as [->|]; [rewrite digit_0|]; complex_ring.
Qed.

Lemma untouched_more touched more rho : subset touched more = true -> untouched touched rho -> untouched more rho.
Proof.
  rewrite subset_spec. intros inside H psi q ? ? idle. apply H; auto.
  destruct (digit touched q) eqn:E; [apply inside in E; congruence|easy].
Qed.

Lemma untouched_apply qs touched c rho : Forall (acts_on qs) c -> (forall q, In q qs -> digit touched q = true) ->
  untouched touched rho -> untouched touched (apply c rho).
Proof.
  rewrite Forall_forall. intros acts inside H phi q (K & ? & (psi & <- & ?)%in_map_iff)%in_flat_map low idle.
  rewrite (letter_commutes qs), H; auto. intros ?%inside. congruence.
Qed.

Lemma digit_ones q : digit (N.ones (N.of_nat n)) q = (q <? n)%nat.
Proof. unfold digit. destruct (Nat.ltb_spec q n); [apply N.ones_spec_low|apply N.ones_spec_high]; lia. Qed.

(** On qubits in |0>, an X or a Y makes a string's value 0, and a Z changes nothing. *)
Lemma value_on_idle idle x z psi : (forall q, digit idle q = true -> (q < n)%nat /\ letter_matrix Z_ q psi = psi) ->
  value n (x, z) psi = if (N.land x idle =? 0)%N then value n (x, N.ldiff z idle) psi else 0.
Proof.
  intros zero. destruct (N.eqb_spec (N.land x idle) 0) as [E|E].
  - unfold value. f_equal. generalize n as k. induction k as [|q IH]; [easy|]. rewrite !string_succ, IH.
    unfold letter_at. cbn [fst snd]. generalize (digit_land x idle q). rewrite digit_ldiff, E, digit_0.
    destruct (digit idle q) eqn:I, (digit x q), (digit z q); try easy. intros _. cbn [andb negb].
    unfold string_matrix. rewrite letter_past_pauli by (rewrite in_letters; lia).
    rewrite (proj2 (zero q I)). symmetry. apply matrix_identity.
  - apply N.bit_log2 in E. rewrite <- (N2Nat.id (N.log2 _)) in E. set (q := N.to_nat _) in E.
    change (digit (N.land x idle) q = true) in E. rewrite digit_land in E.
    apply andb_prop in E as [X [low fixed]%zero]. generalize (value_letter n (x, z) Z_ q psi low).
    rewrite fixed. unfold letter_at. cbn [fst snd]. rewrite X. destruct (digit z q); simpl; lra.
Qed.

Theorem mean_prune touched A rho : untouched touched rho -> mean n (prune touched A) rho = mean n A rho.
Proof.
  intros H. unfold prune. set (idle := N.ldiff _ _). rewrite mean_normalize, mean_flat_map. apply sum_ext.
  intros [[x z] c] _. cbn [fst snd]. rewrite expectation_string, <- sum_scale, mean_by_vectors. apply sum_ext.
  intros psi ?. rewrite (value_on_idle idle).
  - destruct (N.land x idle =? 0)%N; rewrite ?mean_vector, mean_nil; ring.
  - intros q. unfold idle. rewrite digit_ldiff, digit_ones. intros [?%Nat.ltb_lt ?%negb_true_iff]%andb_prop. auto.
Qed.

Lemma dot_start : dot n (ket 0) (ket 0) = 1.
Proof.
  unfold dot. induction n as [|q IH]; [simpl; ring|]. cbn [basis]. rewrite sum_app, IH, sum_map, sum_zero; [ring|].
  intros x _. unfold ket. destruct (N.eqb_spec (N.setbit x (N.of_nat q)) 0) as [E|]; [|simpl; ring].
  generalize (digit_setbit x q q). now rewrite E, digit_0, Nat.eqb_refl.
Qed.

Theorem initial_value_sound A : mean n A [ket 0] = real (initial_value A).
Proof.
  unfold initial_value. rewrite real_ssum. apply sum_ext. intros [[x z] c] _. cbn [fst snd].
  rewrite expectation_string. simpl sum. rewrite (value_on_idle (N.ones (N.of_nat n))).
  - destruct (N.eqb_spec (N.land x (N.ones (N.of_nat n))) 0) as [E|]; [|rewrite real_nil; ring].
    unfold value. rewrite (string_ext n _ no_letters), string_none, dot_start; [ring|].
    intros q low%Nat.ltb_lt. rewrite letter_at_none. unfold letter_at. cbn [fst snd].
    generalize (digit_land x (N.ones (N.of_nat n)) q). rewrite E, digit_ldiff, digit_0, digit_ones, low.
    now destruct (digit x q), (digit z q).
  - intros q. rewrite digit_ones. intros ?%Nat.ltb_lt. split; [easy|]. apply (untouched_start 0); simpl; auto.
Qed.
End Means.
