(** * The linear algebra of the definition's vectors and one-qubit matrices *)

From Coq Require Import Bool FunctionalExtensionality Lia Lra NArith Reals List.
From Spoqpn Require Import Semantics Lists Sums.
Import ListNotations.
Open Scope R_scope.

Lemma complex_eq a b : re a = re b -> im a = im b -> a = b.
Proof. destruct a, b. simpl. congruence. Qed.

Definition conjugate (a : complex) : complex := {| re := re a; im := - im a |}.
Definition scale (c : complex) (psi : vector) : vector := fun x => c [*] psi x.
Definition vplus (psi phi : vector) : vector := fun x => psi x [+] phi x.

Ltac parts := cbn [re im cplus ctimes of_real imaginary conjugate].
Ltac complex_ring := apply complex_eq; parts; (ring || field).
Ltac pointwise x := extensionality x; unfold scale, vplus.

Lemma scale_scale a b psi : scale a (scale b psi) = scale (a [*] b) psi.
Proof. pointwise x. complex_ring. Qed.

Lemma scale_one psi : scale 1 psi = psi.
Proof. pointwise x. complex_ring. Qed.

(** ** Basis states with one digit changed *)

Definition with_digit (x : N) (q : qubit) (b : bool) : N :=
  if b then N.setbit x (N.of_nat q) else N.clearbit x (N.of_nat q).

Lemma digit_with x q b r : digit (with_digit x q b) r = if (r =? q)%nat then b else digit x r.
Proof. destruct b; simpl; rewrite ?digit_setbit, ?digit_clearbit; now destruct (r =? q)%nat, (digit x r). Qed.

Lemma digit_with_same x q b : digit (with_digit x q b) q = b.
Proof. now rewrite digit_with, Nat.eqb_refl. Qed.

Lemma digit_with_other x q b r : r <> q -> digit (with_digit x q b) r = digit x r.
Proof. intros H%Nat.eqb_neq. now rewrite digit_with, H. Qed.

Lemma with_own_digit x q b : digit x q = b -> with_digit x q b = x.
Proof. intros <-. apply digit_ext. intros r. rewrite digit_with. now destruct (Nat.eqb_spec r q) as [->|]. Qed.

Lemma with_digit_twice x q a b : with_digit (with_digit x q a) q b = with_digit x q b.
Proof. apply digit_ext. intros r. rewrite !digit_with. now destruct (r =? q)%nat. Qed.

Lemma with_digit_swap x q r a b : q <> r -> with_digit (with_digit x q a) r b = with_digit (with_digit x r b) q a.
Proof.
  intros H. apply digit_ext. intros i. rewrite !digit_with. destruct (Nat.eqb_spec i r), (Nat.eqb_spec i q); congruence.
Qed.

Lemma basis_digits n x q : In x (basis n) -> (n <= q)%nat -> digit x q = false.
Proof.
  revert x. induction n as [|n IH]; simpl; intros x; [intros [<-|[]] _; apply digit_0|].
  intros [H|(y & <- & H)%in_map_iff]%in_app_or high; [apply IH; auto; lia|].
  rewrite digit_setbit, (IH y) by (auto; lia). destruct (Nat.eqb_spec q n); [lia|easy].
Qed.

(** A sum over the basis, taken in pairs that differ in one digit. *)
Lemma sum_in_pairs n q : (q < n)%nat -> forall f,
  sum f (basis n) = / 2 * sum (fun x => f (with_digit x q false) + f (with_digit x q true)) (basis n).
Proof.
  induction n as [|n IH]; [lia|]. intros low f. cbn [basis].
  change (fun x => N.setbit x (N.of_nat n)) with (fun x => with_digit x n true).
  rewrite !sum_app, !sum_map, Rmult_plus_distr_l. destruct (Nat.eq_dec q n) as [->|other].
  - rewrite <- !sum_scale, <- !sum_plus. apply sum_ext. intros x H.
    rewrite !with_digit_twice, (with_own_digit x n false) by now apply (basis_digits n). lra.
  - f_equal; rewrite IH by lia; [easy|]. f_equal. apply sum_ext. intros x _. now rewrite !(with_digit_swap x q n).
Qed.

(** ** Matrices on one qubit *)

Lemma matrix_at a b c d q psi x : matrix a b c d q psi x =
  (if digit x q then c else a) [*] psi (with_digit x q false)
  [+] (if digit x q then d else b) [*] psi (with_digit x q true).
Proof. unfold matrix. destruct (digit x q) eqn:E; now rewrite (with_own_digit _ _ _ E). Qed.

Lemma diagonal_at (a d : complex) q psi x : matrix a 0 0 d q psi x = (if digit x q then d else a) [*] psi x.
Proof. unfold matrix. destruct (digit x q); complex_ring. Qed.

Lemma matrix_identity q psi : matrix 1 0 0 1 q psi = psi.
Proof. pointwise x. rewrite diagonal_at. destruct (digit x q); complex_ring. Qed.

Lemma matrix_scale a b c d q k psi : matrix a b c d q (scale k psi) = scale k (matrix a b c d q psi).
Proof. pointwise x. unfold matrix. destruct (digit x q); complex_ring. Qed.

Lemma matrix_vplus a b c d q psi phi :
  matrix a b c d q (vplus psi phi) = vplus (matrix a b c d q psi) (matrix a b c d q phi).
Proof. pointwise x. unfold matrix. destruct (digit x q); complex_ring. Qed.

Lemma matrix_product a b c d e f g h q psi : matrix a b c d q (matrix e f g h q psi) =
  matrix (a [*] e [+] b [*] g) (a [*] f [+] b [*] h) (c [*] e [+] d [*] g) (c [*] f [+] d [*] h) q psi.
Proof. pointwise x. rewrite !matrix_at, !digit_with_same, !with_digit_twice. destruct (digit x q); complex_ring. Qed.

Lemma matrices_commute a b c d e f g h q r psi : q <> r ->
  matrix a b c d q (matrix e f g h r psi) = matrix e f g h r (matrix a b c d q psi).
Proof.
  intros H. pointwise x. rewrite !matrix_at, !digit_with_other, !(with_digit_swap x q r) by auto. complex_ring.
Qed.

(** ** The real part of the inner product *)

Definition dot (n : nat) (psi phi : vector) : R :=
  sum (fun x => re (psi x) * re (phi x) + im (psi x) * im (phi x)) (basis n).

Lemma expectation_dot n A rho : expectation n A rho = sum (fun psi => dot n psi (A psi)) rho.
Proof. reflexivity. Qed.

Lemma dot_comm n psi phi : dot n psi phi = dot n phi psi.
Proof. apply sum_ext. intros. ring. Qed.

Lemma dot_nonneg n psi : 0 <= dot n psi psi.
Proof. apply sum_nonneg. intros x _. apply Rplus_le_le_0_compat; apply Rle_0_sqr. Qed.

Lemma dot_vplus_r n psi phi chi : dot n psi (vplus phi chi) = dot n psi phi + dot n psi chi.
Proof. unfold dot, vplus. rewrite <- sum_plus. apply sum_ext. intros. parts. ring. Qed.

Lemma dot_vplus_l n psi phi chi : dot n (vplus phi chi) psi = dot n phi psi + dot n chi psi.
Proof. now rewrite dot_comm, dot_vplus_r, !(dot_comm n psi). Qed.

Lemma dot_scale n c psi phi : dot n (scale c psi) phi = dot n psi (scale (conjugate c) phi).
Proof. apply sum_ext. intros. unfold scale. parts. ring. Qed.

Lemma dot_scale_parts n c psi phi :
  dot n psi (scale c phi) = re c * dot n psi phi + im c * dot n psi (scale (imaginary 1) phi).
Proof. unfold dot, scale. rewrite <- !sum_scale, <- sum_plus. apply sum_ext. intros. parts. ring. Qed.

Lemma dot_real_r n (r : R) psi phi : dot n psi (scale r phi) = r * dot n psi phi.
Proof. rewrite dot_scale_parts. parts. ring. Qed.

Lemma dot_real_l n (r : R) psi phi : dot n (scale r psi) phi = r * dot n psi phi.
Proof. now rewrite dot_comm, dot_real_r, dot_comm. Qed.

(** The adjoint of a matrix is its conjugate transpose. *)
Lemma dot_matrix n q a b c d psi phi : (q < n)%nat -> dot n (matrix a b c d q psi) phi =
  dot n psi (matrix (conjugate a) (conjugate c) (conjugate b) (conjugate d) q phi).
Proof.
  intros low. unfold dot. rewrite (sum_in_pairs n q low). symmetry. rewrite (sum_in_pairs n q low).
  f_equal. apply sum_ext. intros x _. rewrite !matrix_at, !digit_with_same, !with_digit_twice. parts. ring.
Qed.

(** ** Operators that act on some qubits only *)

Inductive acts_on (qs : list qubit) : operator -> Prop :=
| identity_acts : acts_on qs identity
| matrix_acts a b c d q : In q qs -> acts_on qs (matrix a b c d q)
| scaled_acts c K : acts_on qs K -> acts_on qs (scaled c K)
| added_acts K L : acts_on qs K -> acts_on qs L -> acts_on qs (added K L)
| product_acts K L : acts_on qs K -> acts_on qs L -> acts_on qs (fun psi => L (K psi)).

Lemma scaled_eq c K psi : scaled c K psi = scale c (K psi).
Proof. reflexivity. Qed.

Lemma added_eq K L psi : added K L psi = vplus (K psi) (L psi).
Proof. reflexivity. Qed.

Lemma acts_scale qs K : acts_on qs K -> forall k psi, K (scale k psi) = scale k (K psi).
Proof.
  induction 1 as [| |c K _ IH|K L _ IH _ IH'|K L _ IH _ IH']; intros k psi; [easy|apply matrix_scale|..].
  all: rewrite ?scaled_eq, ?added_eq, IH, ?IH'; pointwise x; complex_ring.
Qed.

Lemma acts_vplus qs K : acts_on qs K -> forall psi phi, K (vplus psi phi) = vplus (K psi) (K phi).
Proof.
  induction 1 as [| |c K _ IH|K L _ IH _ IH'|K L _ IH _ IH']; intros psi phi; [easy|apply matrix_vplus|..].
  all: rewrite ?scaled_eq, ?added_eq, IH, ?IH'; pointwise x; complex_ring.
Qed.

(** What commutes with every matrix on some qubits commutes with all that acts on them. *)
Lemma commutes_with_all qs rs K L : acts_on qs K -> acts_on rs L ->
  (forall a b c d q psi, In q qs -> L (matrix a b c d q psi) = matrix a b c d q (L psi)) ->
  forall psi, L (K psi) = K (L psi).
Proof.
  intros HK HL H. induction HK as [| |c K _ IH|K K' _ IH _ IH'|K K' _ IH _ IH']; intros psi; auto.
  - now rewrite !scaled_eq, (acts_scale _ _ HL), IH.
  - now rewrite !added_eq, (acts_vplus _ _ HL), IH, IH'.
  - now rewrite IH', IH.
Qed.

Lemma commutes_with_matrix qs K a b c d q psi : acts_on qs K -> ~ In q qs ->
  matrix a b c d q (K psi) = K (matrix a b c d q psi).
Proof.
  intros H outside. apply (commutes_with_all qs [q] K _ H); [constructor; now left|].
  intros. apply matrices_commute. congruence.
Qed.

Theorem operators_commute qs rs K L psi : acts_on qs K -> acts_on rs L -> (forall q, In q qs -> ~ In q rs) ->
  L (K psi) = K (L psi).
Proof.
  intros HK HL apart. apply (commutes_with_all qs rs K L HK HL). intros. symmetry.
  apply (commutes_with_matrix rs); auto.
Qed.

Lemma letter_acts qs l q : In q qs -> acts_on qs (letter_matrix l q).
Proof. destruct l; apply matrix_acts. Qed.

Lemma gate_acts qs g q : In q qs -> acts_on qs (gate_matrix g q).
Proof. destruct g; try apply matrix_acts. apply letter_acts. Qed.

Lemma pauli_acts qs P : incl (map fst P) qs -> acts_on qs (pauli_matrix P).
Proof.
  induction P as [|[q l] P IH]; [constructor|]. intros [? ?]%incl_cons_inv.
  apply (product_acts qs (pauli_matrix P) (letter_matrix l q)); auto using letter_acts.
Qed.

Lemma projector_acts qs P minus : incl (map fst P) qs -> acts_on qs (projector P minus).
Proof. intros H. apply added_acts; apply scaled_acts; [constructor|now apply pauli_acts]. Qed.

Lemma controlled_cons c cs K :
  controlled (c :: cs) K = added (matrix 1 0 0 0 c) (fun psi => matrix 0 0 0 1 c (controlled cs K psi)).
Proof.
  extensionality psi. pointwise x. unfold added. rewrite !diagonal_at. unfold controlled. cbn [forallb].
  destruct (digit x c); cbn [andb]; complex_ring.
Qed.

Lemma controlled_acts qs cs K : incl cs qs -> acts_on qs K -> acts_on qs (controlled cs K).
Proof.
  intros inside H. induction cs as [|c cs IH]; [exact H|]. apply incl_cons_inv in inside as [? ?].
  rewrite controlled_cons. apply added_acts; [|apply (product_acts qs (controlled cs K))]; auto using matrix_acts.
Qed.
