(** * The definition means what it says

    The kernel's theorem needs nothing in this file. Ω, the best measurement and the trace distance each have at most
    one value. And the best measurement between two views is the one that Helstrom found, so [distance] is half the
    trace norm of their difference, given its eigenvalues. That every difference has them is not proved here. *)

From Coq Require Import Lra Reals List.
From Spoqpn Require Import Semantics Lists Sums Vectors Words Elements Squares Measurements.
Import ListNotations.
Open Scope R_scope.

Section Meaning.
Variable m : model.

(** ** At most one value *)

Theorem Omega_unique q chosen v w P : Omega m q chosen v -> Omega m q chosen w -> In P (words m) -> v P = w P.
Proof. intros [[L lists] V] [_ W] H. exact (UL_sequence _ _ _ (V L lists P H) (W L lists P H)). Qed.

Theorem best_unique vs g h : best m vs g -> best m vs h -> g = h.
Proof. apply is_lub_u. Qed.

Lemma bests_unique {A} (views : A -> list view) parts : forall gs hs,
  Forall2 (fun p => best m (views p)) parts gs -> Forall2 (fun p => best m (views p)) parts hs -> gs = hs.
Proof.
  induction parts; intros gs hs G H; inversion_clear G; inversion_clear H; f_equal; eauto using best_unique.
Qed.

Theorem distance_unique parts L L' : distance m parts L -> distance m parts L' -> L = L'.
Proof.
  intros [?|[?|(? & ? & gs & G & ->)]] [?|[?|(? & ? & hs & G' & ->)]]; try lra.
  now rewrite (bests_unique _ _ _ _ G G').
Qed.

(** ** Orthonormal vectors *)

Local Notation n := (width m).
Local Notation i_times := (scale (imaginary 1)).

(** <φ|ψ> has the real part [dot n phi psi], and the imaginary part [dot n (i_times phi) psi]. *)
Definition overlap (phi psi : vector) : R := (dot n phi psi)² + (dot n (i_times phi) psi)².
Definition orthonormal (vs : list vector) : Prop :=
  Forall (fun phi => dot n phi phi = 1) vs /\ ForallOrdPairs (fun phi psi => overlap phi psi = 0) vs.

Lemma dot_i_right phi psi : dot n phi (i_times psi) = - dot n (i_times phi) psi.
Proof.
  replace (- _) with (-1 * dot n (i_times phi) psi) by ring. unfold dot. rewrite <- sum_scale.
  apply sum_ext. intros. simpl. ring.
Qed.

Lemma dot_i_both phi psi : dot n (i_times phi) (i_times psi) = dot n phi psi.
Proof. apply sum_ext. intros. simpl. ring. Qed.

Lemma dot_i_self phi : dot n (i_times phi) phi = 0.
Proof. apply sum_zero. intros. simpl. ring. Qed.

Lemma overlap_comm phi psi : overlap phi psi = overlap psi phi.
Proof. unfold overlap. now rewrite (dot_comm n psi), (dot_comm n (i_times psi)), dot_i_right, <- Rsqr_neg. Qed.

Lemma overlap_nonneg phi psi : 0 <= overlap phi psi.
Proof. apply Rplus_le_le_0_compat; apply Rle_0_sqr. Qed.

(** Bessel's inequality: take away ψ's part along the first vector, and the others see no change. *)
Lemma bessel vs : orthonormal vs -> forall psi, sum (fun phi => overlap phi psi) vs <= dot n psi psi.
Proof.
  intros [units apart]. induction apart as [|e vs others _ IH]; intros psi; [apply dot_nonneg|].
  apply Forall_cons_iff in units as [unit units]. rewrite Forall_forall in others.
  set (a := - dot n e psi). set (b := - dot n (i_times e) psi).
  specialize (IH units (vplus psi (vplus (scale a e) (scale b (i_times e))))).
  rewrite (sum_ext _ (fun phi => overlap phi psi)) in IH.
  - rewrite !dot_vplus_l, !dot_vplus_r, !dot_real_l, !dot_real_r, dot_i_both, (dot_i_right e), dot_i_self, unit,
      !(dot_comm n psi e), (dot_comm n psi (i_times e)) in IH.
    rewrite sum_cons. unfold overlap at 1, Rsqr. subst a b. lra.
  - intros phi H%others. rewrite overlap_comm in H. apply Rplus_sqr_eq_0 in H as [real imaginary]. unfold overlap.
    rewrite !dot_vplus_r, !dot_real_r, dot_i_both, dot_i_right, real, imaginary. unfold Rsqr. ring.
Qed.

(** ** Helstrom's theorem *)

(** |ψ><ψ|, as a view. *)
Definition projection (psi : vector) : view := fun P => expectation n (word_matrix P) [psi].

(** Σ f(λ) |φ><φ|, over eigenvalues λ with their vectors φ. *)
Definition spectral (f : R -> R) (spectrum : list (R * vector)) : view :=
  fun P => sum (fun x => f (fst x) * projection (snd x) P) spectrum.

Lemma blank_is_identity k psi : word_matrix (repeat I_ k) psi = psi.
Proof.
  unfold word_matrix, numbered. generalize O. induction k as [|k IH]; intros first; [easy|].
  simpl. unfold pauli_matrix in *. now rewrite IH, matrix_identity.
Qed.

Lemma trace_of_projection psi : trace m (projection psi) = dot n psi psi.
Proof. unfold trace, projection, blank. rewrite expectation_dot, sum_cons, sum_nil, blank_is_identity. ring. Qed.

Lemma chance_of_projections phi psi : chance m (projection phi) (projection psi) = 2 ^ n * overlap phi psi.
Proof.
  assert (inner : forall c, dot n phi (scale c psi) = re (c [*] element (repeat I_ n) phi psi)).
  { intros c. now rewrite <- element_spec, repeat_length, blank_is_identity. }
  unfold projection. rewrite chance_of_state, chance_comm, chance_of_state, chance_comm.
  unfold chance, words, pure_view, overlap. rewrite pure_states_product, (Rsqr_neg (dot n (i_times phi) psi)).
  rewrite <- dot_i_right. replace (dot n phi psi) with (dot n phi (scale 1 psi)) by now rewrite scale_one.
  rewrite !inner. unfold Rsqr. parts. ring.
Qed.

Lemma chance_of_spectral M f spectrum :
  chance m M (spectral f spectrum) = sum (fun x => f (fst x) * chance m M (projection (snd x))) spectrum.
Proof.
  unfold spectral. induction spectrum as [|x l IH]; [now apply chance_zero|]. simpl. rewrite chance_plus, IH. f_equal.
  unfold chance. rewrite <- sum_scale. apply sum_ext. intros. ring.
Qed.

Lemma trace_of_spectral f spectrum : orthonormal (map snd spectrum) ->
  trace m (spectral f spectrum) = sum (fun x => f (fst x)) spectrum.
Proof.
  intros [units _]. rewrite Forall_forall in units. apply sum_ext. intros x H%(in_map snd)%units.
  fold (trace m (projection (snd x))). rewrite trace_of_projection, H. ring.
Qed.

(** Between orthonormal vectors, only the terms on the diagonal are left. *)
Lemma diagonal_sum (f g : R -> R) spectrum : orthonormal (map snd spectrum) ->
  sum (fun x => f (fst x) * sum (fun y => g (fst y) * overlap (snd y) (snd x)) spectrum) spectrum
  = sum (fun x => f (fst x) * g (fst x)) spectrum.
Proof.
  induction spectrum as [|x l IH]; [easy|]. intros [[unit units]%Forall_cons_iff apart].
  inversion_clear apart as [|? ? others rest]. rewrite Forall_map, Forall_forall in others.
  rewrite !sum_cons, <- IH by easy. f_equal.
  - rewrite sum_zero by (intros y H%others; rewrite overlap_comm, H; ring).
    unfold overlap, Rsqr. rewrite unit, dot_i_self. ring.
  - apply sum_ext. intros y H%others. rewrite sum_cons, H. ring.
Qed.

Section Helstrom.
Variables (v w : view) (spectrum : list (R * vector)).
Hypothesis basis : orthonormal (map snd spectrum).
Hypothesis difference : forall P, In P (words m) -> v P - w P = spectral id spectrum P.

Let above (x : R) : R := if Rlt_dec 0 x then 1 else 0.

(** The projector on the positive eigenvalues names v, and the rest names w. *)
Let yes : view := spectral (fun x => above x / 2 ^ n) spectrum.
Let no : view := fun P => view_of [Surds.one] P - yes P.

Lemma chance_of_yes psi : chance m yes (projection psi) = sum (fun y => above (fst y) * overlap (snd y) psi) spectrum.
Proof.
  unfold yes. rewrite chance_comm, chance_of_spectral. apply sum_ext. intros y _.
  rewrite chance_comm, chance_of_projections. field. apply pow_nonzero. lra.
Qed.

Lemma chance_of_no u : chance m no u = trace m u - chance m yes u.
Proof.
  enough (chance m u (view_of [Surds.one]) = chance m u no + chance m u yes) as E.
  { rewrite !(chance_comm m u), chance_of_identity in E. lra. }
  rewrite <- chance_plus. apply chance_ext. intros P. unfold no. ring.
Qed.

Lemma chance_of_v M : chance m M v = chance m M w + sum (fun x => fst x * chance m M (projection (snd x))) spectrum.
Proof.
  rewrite <- (chance_of_spectral M id), <- chance_plus. apply sum_ext. intros P <-%difference. ring.
Qed.

Lemma is_measurement : measurement m [yes; no].
Proof.
  split; [|intros u; simpl; rewrite chance_of_no; ring]. intros M psi among. fold (projection psi).
  assert (0 <= chance m yes (projection psi) <= dot n psi psi).
  { rewrite chance_of_yes. split;
      [apply sum_nonneg|eapply Rle_trans; [|apply (bessel _ basis)]; rewrite sum_map; apply sum_le].
    all: intros y _; pose proof (overlap_nonneg (snd y) psi); unfold above; destruct (Rlt_dec _ _); lra. }
  destruct among as [<-|[<-|[]]]; rewrite ?chance_of_no, ?trace_of_projection; lra.
Qed.

(** If v - w = Σ λ |φ><φ| with orthonormal φ, the best measurement gets right tr w plus the positive λ. *)
Theorem helstrom : best m [v; w] (trace m w + sum (fun x => Rmax (fst x) 0) spectrum).
Proof.
  set (Y P := w P + spectral (fun x => Rmax x 0) spectrum P).
  destruct (best_between m Y [yes; no] [v; w]) as (g & G & lower & upper); [|apply is_measurement|easy|].
  { repeat apply Forall_cons; [..|easy]; intros M positive; unfold Y.
    all: rewrite chance_plus, chance_of_spectral, ?chance_of_v.
    - apply Rplus_le_compat_l, sum_le. intros x _. apply Rmult_le_compat_r; [apply positive|apply Rmax_l].
    - rewrite <- Rplus_0_r at 1. apply Rplus_le_compat_l, sum_nonneg. intros x _.
      apply Rmult_le_pos; [apply Rmax_r|apply positive]. }
  change (trace m Y) with (trace m w + trace m (spectral (fun x => Rmax x 0) spectrum)) in upper.
  rewrite trace_of_spectral in upper by easy. unfold payoff in lower. simpl in lower.
  rewrite chance_of_no, chance_of_v, (sum_ext _ _ _ (fun x _ => f_equal _ (chance_of_yes (snd x)))) in lower.
  rewrite (diagonal_sum (fun x => x) above), (sum_ext _ (fun x => Rmax (fst x) 0)) in lower; [|..|easy].
  - now replace (trace m w + _) with g by lra.
  - intros x _. unfold above, Rmax. destruct (Rlt_dec _ _), (Rle_dec _ _); lra.
Qed.
End Helstrom.

(** The leakage is half the sum of the absolute eigenvalues of the difference of the two posteriors. *)
Corollary distance_is_trace_distance v w spectrum : 0 < trace m v -> 0 < trace m w -> orthonormal (map snd spectrum) ->
  (forall P, In P (words m) -> v P / trace m v - w P / trace m w = spectral id spectrum P) ->
  distance m [(v, w)] (/ 2 * sum (fun x => Rabs (fst x)) spectrum).
Proof.
  intros V W basis difference. unfold distance. rewrite !sum_cons, !sum_nil, !Rplus_0_r. do 2 right.
  do 2 (split; [easy|]). eexists [_]. split; [constructor; [now apply (helstrom _ _ spectrum)|easy]|].
  assert (traceless : sum fst spectrum = 0).
  { rewrite <- (trace_of_spectral id spectrum basis : _ = sum fst _).
    unfold trace at 1. rewrite <- difference by apply blank_in_words.
    unfold trace in *. field. lra. }
  rewrite (sum_ext _ (fun x => 2 * Rmax (fst x) 0 + -1 * fst x)), sum_plus, !sum_scale, traceless.
  - unfold trace, over, id in *. simpl. field. lra.
  - intros x _. unfold Rabs, Rmax. destruct (Rcase_abs _), (Rle_dec _ _); lra.
Qed.
End Meaning.
