(** * Positive operators, given as sums of squares

    The evidence shows that an operator is positive by writing it as Σ d |φ><φ| with d ≥ 0. The kernel works out its
    number for each word, a letter at a time and for all the φ together. *)

From Coq Require Import Bool FunctionalExtensionality Lia Lra NArith Reals List.
From Spoqpn Require Import Semantics Lists Sums Surds Vectors Words Elements.
Import ListNotations.
Open Scope R_scope.

(** A vector is given by basis states, each with the real and the imaginary part of its amplitude. *)
Definition amplitudes := list (N * surd * surd).
Definition squares := list (surd * amplitudes).

(** ** Complex surds *)

Definition csurd := (surd * surd)%type.
Definition complex_of (z : csurd) : complex := {| re := real (fst z); im := real (snd z) |}.
Definition zplus (a b : csurd) : csurd := (splus (fst a) (fst b), splus (snd a) (snd b)).
Definition zminus (a b : csurd) : csurd := (sminus (fst a) (fst b), sminus (snd a) (snd b)).
Definition i_times_minus (a b : csurd) : csurd := (sminus (snd b) (snd a), sminus (fst a) (fst b)).
Definition conjugate_times '((a, b) : csurd) '((c, d) : csurd) : csurd :=
  (splus (stimes a c) (stimes b d), sminus (stimes a d) (stimes b c)).

Ltac csurd_ring := apply complex_eq; cbn; autorewrite with real; ring.

(** ** Vectors *)

Fixpoint amplitude (v : amplitudes) (x : N) : csurd :=
  match v with [] => ([], []) | (y, a, b) :: v => if (y =? x)%N then (a, b) else amplitude v x end.
Definition vector_of (v : amplitudes) : vector := fun x => complex_of (amplitude v x).

Fixpoint half_of (h : bool) (v : amplitudes) : amplitudes :=
  match v with
  | [] => []
  | (y, a, b) :: v => if Bool.eqb (N.testbit y 0) h then (N.shiftr y 1, a, b) :: half_of h v else half_of h v
  end.
Definition stretched (d : surd) (v : amplitudes) : amplitudes := map (fun '(y, a, b) => (y, stimes d a, stimes d b)) v.

Lemma vector_of_half h v : vector_of (half_of h v) = half h (vector_of v).
Proof.
  pointwise x. unfold half, vector_of. f_equal. induction v as [|[[y a] b] v IH]; [easy|]. cbn [half_of amplitude].
  pose proof (N.div2_odd y) as Y. rewrite N.div2_spec, <- N.bit0_odd in Y. unfold extend in *.
  destruct (N.eqb_spec y (2 * x + N.b2n h)), (N.testbit y 0), h; cbn [Bool.eqb amplitude N.b2n] in *; rewrite IH.
  all: destruct (N.eqb_spec (N.shiftr y 1) x); (reflexivity || lia).
Qed.

Lemma vector_of_stretched d v : vector_of (stretched d v) = scale (real d) (vector_of v).
Proof.
  pointwise x. unfold vector_of. induction v as [|[[y a] b] v IH]; simpl; [csurd_ring|].
  destruct (y =? x)%N; [csurd_ring|easy].
Qed.

(** ** Σ <φ|P|ψ> over pairs of vectors, for every word P *)

Fixpoint block (b c : bool) (pairs : list (amplitudes * amplitudes)) : list (amplitudes * amplitudes) :=
  match pairs with
  | [] => []
  | (u, v) :: pairs =>
      match half_of b u, half_of c v with
      | [], _ | _, [] => block b c pairs
      | u, v => (u, v) :: block b c pairs
      end
  end.

Fixpoint zip_with (f : csurd -> csurd -> csurd) (l l' : list csurd) : list csurd :=
  match l, l' with a :: l, b :: l' => f a b :: zip_with f l l' | _, _ => [] end.

Fixpoint elements (n : nat) (pairs : list (amplitudes * amplitudes)) : list csurd :=
  match n with
  | O => [fold_right (fun '(u, v) => zplus (conjugate_times (amplitude u 0) (amplitude v 0))) ([], []) pairs]
  | S n =>
      let a := elements n (block false false pairs) in let b := elements n (block false true pairs) in
      let c := elements n (block true false pairs) in let d := elements n (block true true pairs) in
      zip_with zplus a d ++ zip_with zplus b c ++ zip_with i_times_minus c b ++ zip_with zminus a d
  end.

Fixpoint total (pairs : list (amplitudes * amplitudes)) (P : word) : complex :=
  match pairs with [] => 0 | (u, v) :: pairs => element P (vector_of u) (vector_of v) [+] total pairs P end.

Lemma total_block b c u v pairs P : total (block b c ((u, v) :: pairs)) P =
  element P (half b (vector_of u)) (half c (vector_of v)) [+] total (block b c pairs) P.
Proof.
  cbn [block]. rewrite <- !vector_of_half. destruct (half_of b u), (half_of c v); [..|easy].
  all: change (vector_of []) with null; rewrite ?element_null_l, ?element_null_r; complex_ring.
Qed.

Lemma total_cons pairs l P : total pairs (l :: P) = mix l (fun b c => total (block b c pairs) P).
Proof.
  induction pairs as [|[u v] pairs IH]; [destruct l; simpl; complex_ring|]. cbn [total]. rewrite IH.
  destruct l; cbn [mix element]; rewrite !total_block; complex_ring.
Qed.

Lemma zip_with_spec f (F G H : word -> complex) ws :
  (forall a b P, complex_of a = F P -> complex_of b = G P -> complex_of (f a b) = H P) ->
  forall l l', map complex_of l = map F ws -> map complex_of l' = map G ws ->
  map complex_of (zip_with f l l') = map H ws.
Proof.
  intros each. induction ws as [|P ws IH]; intros [|a l] [|b l']; try easy. cbn [map zip_with].
  intros E E'. f_equal; [apply each|apply IH]; congruence.
Qed.

Lemma elements_spec n : forall pairs, map complex_of (elements n pairs) = map (total pairs) (words_of_length n).
Proof.
  induction n as [|n IH]; intros pairs.
  - simpl. f_equal. induction pairs as [|[u v] pairs IH]; [easy|]. simpl. rewrite <- IH. unfold vector_of.
    destruct (amplitude u 0), (amplitude v 0). csurd_ring.
  - cbn [elements words_of_length flat_map]. rewrite app_nil_r, !map_app, !map_map.
    repeat apply (f_equal2 (@app complex)); (eapply zip_with_spec; [|apply IH..]).
    all: intros a b P A B; rewrite total_cons; cbn [mix]; rewrite <- A, <- B; csurd_ring.
Qed.

(** ** Sums of squares *)

(** tr(P Σ d |φ><φ|) for each word P, if no d is negative. *)
Definition expand (n : nat) (s : squares) : option numbers :=
  check forallb (fun '(d, _) => nonneg d) s; Some (map fst (elements n (map (fun '(d, v) => (stretched d v, v)) s))).

Definition pure_view (psi : vector) : view := fun P => re (element P psi psi).

Lemma expand_spec n s v : expand n s = Some v -> (forall d u, In (d, u) s -> 0 <= real d) /\
  map real v = map (fun P => sum (fun '(d, u) => real d * pure_view (vector_of u) P) s) (words_of_length n).
Proof.
  unfold expand. intros H. succeeded H. injection H as <-.
  split; [now intros d u H%(forallb_in _ _ _ E)%nonneg_sound|].
  rewrite map_map, <- (map_map complex_of re), elements_spec, map_map. apply map_ext. intros P. clear E.
  induction s as [|[d u] s IH]; [easy|]. simpl. rewrite IH, vector_of_stretched, element_scale. simpl.
  unfold pure_view. ring.
Qed.

Section Positive.
Variable m : model.

(** What the definition asks of an effect. *)
Definition positive_effect (M : view) : Prop :=
  forall psi, 0 <= chance m M (fun P => expectation (width m) (word_matrix P) [psi]).

(** A view on which no effect has a negative chance. *)
Definition positive_view (v : view) : Prop := forall M, positive_effect M -> 0 <= chance m M v.

Lemma chance_of_state M psi :
  chance m M (fun P => expectation (width m) (word_matrix P) [psi]) = chance m M (pure_view psi).
Proof. apply sum_ext. intros P <-%in_words. now rewrite expectation_element. Qed.

Lemma chance_comm M v : chance m M v = chance m v M.
Proof. apply sum_ext. intros. ring. Qed.

Lemma positive_pure psi : positive_view (pure_view psi).
Proof. intros M H. now rewrite <- chance_of_state. Qed.

Lemma positive_ext v w : (forall P, In P (words m) -> v P = w P) -> positive_view v -> positive_view w.
Proof. intros E H M ?%H. unfold chance in *. now rewrite (sum_ext _ (fun P => M P * v P)) by now intros P ->%E. Qed.

Lemma positive_scale d v : 0 <= d -> positive_view v -> positive_view (fun P => d * v P).
Proof.
  intros ? H M ?%H. unfold chance in *. rewrite (sum_ext _ (fun P => d * (M P * v P))), sum_scale by (intros; ring).
  now apply Rmult_le_pos.
Qed.

Lemma positive_sum {A} (f : A -> view) l : (forall a, In a l -> positive_view (f a)) ->
  positive_view (fun P => sum (fun a => f a P) l).
Proof.
  intros each M ?. unfold chance. rewrite (sum_ext _ _ _ (fun P _ => eq_sym (sum_scale _ _ _))), sum_swap.
  apply sum_nonneg. intros a ?. now apply each.
Qed.

Lemma expand_length s v : expand (width m) s = Some v -> length v = length (words m).
Proof. intros [_ E%(f_equal (@length R))]%expand_spec. now rewrite !map_length in E. Qed.

(** A sum of squares serves as a state, and as an effect. *)
Theorem squares_are_a_state s v : expand (width m) s = Some v -> positive_view (view_of v).
Proof.
  intros [signs E]%expand_spec.
  eapply positive_ext; [intros P L%in_words; symmetry; apply (view_of_listed _ _ _ _ E L)|].
  apply (positive_sum (fun x P => let (d, u) := x : surd * amplitudes in real d * pure_view (vector_of u) P)).
  intros [d u] ?%signs. now apply positive_scale, positive_pure.
Qed.

Theorem squares_are_an_effect s v : expand (width m) s = Some v -> positive_effect (view_of v).
Proof.
  intros E psi. rewrite chance_of_state, chance_comm. apply (squares_are_a_state _ _ E). intros phi.
  rewrite chance_of_state. apply pure_states_overlap.
Qed.
End Positive.
