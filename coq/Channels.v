(** * What each of the definition's channels does to the value of a Pauli string *)

From Coq Require Import Bool FunctionalExtensionality Lia Lra NArith QArith Qreals Reals List.
From Spoqpn Require Import Semantics Lists Sums Surds Vectors Paulis.
Import ListNotations.
Open Scope R_scope.

(** ** Channels in sequence *)

Lemma apply_identity rho : apply [identity] rho = rho.
Proof. simpl. rewrite app_nil_r. apply map_id. Qed.

Lemma apply_app c d rho : apply (c ++ d) rho = apply c rho ++ apply d rho.
Proof. apply flat_map_app. Qed.

Lemma apply_and_then c d rho : apply (and_then c d) rho = apply d (apply c rho).
Proof.
  induction d as [|L d IH]; [easy|]. cbn [and_then flat_map]. rewrite apply_app. cbn [apply flat_map].
  f_equal; [|exact IH]. clear. induction c as [|K c IH]; [easy|]. simpl. now rewrite map_app, map_map, IH.
Qed.

Lemma and_then_identity c : and_then [identity] c = c.
Proof. induction c; [easy|]. simpl. now f_equal. Qed.

Lemma and_then_assoc c d e : and_then (and_then c d) e = and_then c (and_then d e).
Proof.
  unfold and_then. induction e as [|M e IH]; [easy|]. cbn [flat_map]. rewrite flat_map_app, IH. f_equal.
  clear. induction d as [|L d IH]; [easy|]. simpl. now rewrite map_app, map_map, IH.
Qed.

(** All the outcomes of an action together. *)
Definition channel_of (a : action) : channel := flat_map snd (outcomes a (fun _ => 0%Z)).

(** ** Valid actions *)

Definition probability (p : Q) : bool := Qle_bool 0 p && Qle_bool p 1.
Definition absolute (x : Q) : Q := if Qle_bool 0 x then x else - x.
Definition below_all (n : nat) (qs : list qubit) : bool := forallb (fun q => q <? n)%nat qs.

Definition valid_action (n : nat) (a : action) : bool :=
  match a with
  | Gate controls _ q => fit n (q :: controls)
  | Rotate c d P => fits n P && Qeq_bool (absolute c + absolute d) 1
  | Damp g q => probability g && (q <? n)%nat
  | Measure P _ => fits n P
  | Reset q => (q <? n)%nat
  | Noise errors =>
      forallb (fun e => Qle_bool 0 (fst e) && fits n (snd e)) errors
      && Qle_bool (fold_right Qplus 0%Q (map fst errors)) 1
  | Mix p qs => probability p && below_all n qs
  | Coin p _ => probability p
  | Assign _ _ => true
  end.

Lemma probability_sound p : probability p = true -> 0 <= Q2R p <= 1.
Proof. intros [A%Qle_bool_sound B%Qle_bool_sound]%andb_prop. rewrite Q2R_0 in A. now rewrite Q2R_1 in B. Qed.

Lemma Q2R_complement p : Q2R (1 - p) = 1 - Q2R p.
Proof. now rewrite Q2R_minus, Q2R_1. Qed.

Lemma signed_root_squared x : signed_root x * signed_root x = Q2R (absolute x).
Proof.
  unfold signed_root, absolute. generalize (Qle_bool_spec 0 x). rewrite Q2R_0.
  destruct Qle_bool; intros; rewrite ?Rmult_opp_opp, ?Q2R_opp, sqrt_sqrt; lra.
Qed.

Lemma on_unit_circle c d : Qeq_bool (absolute c + absolute d) 1 = true ->
  signed_root c * signed_root c + signed_root d * signed_root d = 1.
Proof. intros H%Qeq_bool_eq%Qeq_eqR. now rewrite !signed_root_squared, <- Q2R_plus, H, Q2R_1. Qed.

Lemma half_root_squared : / sqrt 2 * / sqrt 2 = / 2.
Proof. rewrite <- Rinv_mult, sqrt_sqrt; lra. Qed.

Section Values.
Variable n : nat.

(** The value of a string after a channel. *)
Definition sent (c : channel) (s : pstring) (psi : vector) : R := sum (fun K : operator => value n s (K psi)) c.

Lemma expectation_sent c s rho : expectation n (string_matrix n s) (apply c rho) = sum (sent c s) rho.
Proof.
  unfold sent. rewrite sum_swap, expectation_dot. unfold apply. rewrite sum_flat_map.
  apply sum_ext. intros. apply sum_map.
Qed.

Lemma sent_app c d s psi : sent (c ++ d) s psi = sent c s psi + sent d s psi.
Proof. apply sum_app. Qed.

Lemma sent_one K s psi : sent [K] s psi = value n s (K psi).
Proof. apply Rplus_0_r. Qed.

Lemma sent_with_probability p c s psi : 0 <= Q2R p -> sent (with_probability p c) s psi = Q2R p * sent c s psi.
Proof.
  intros H. unfold sent, with_probability. rewrite sum_map, <- sum_scale. apply sum_ext. intros K _.
  rewrite scaled_eq, value_scale. parts. rewrite sqrt_sqrt by easy. ring.
Qed.

(** ** Any matrix on one qubit *)

(** <u|l|v>, for the columns u = (a, c) and v = (b, d). *)
Definition bracket (a c : complex) (l : letter) (b d : complex) : complex :=
  match l with
  | I_ => conjugate a [*] b [+] conjugate c [*] d
  | X_ => conjugate a [*] d [+] conjugate c [*] b
  | Y_ => imaginary (-1) [*] conjugate a [*] d [+] imaginary 1 [*] conjugate c [*] b
  | Z_ => conjugate a [*] b [+] (-1) [*] conjugate c [*] d
  end.

Lemma value_with_letter s q l psi : (q < n)%nat ->
  value n (with_letter s q l) psi = dot n psi (letter_matrix l q (string_matrix n (with_letter s q I_) psi)).
Proof.
  intros low. unfold value. rewrite (string_factor n _ q), with_letter_at, Nat.eqb_refl by easy. do 2 f_equal.
  apply equal_f, string_ext. intros r _. rewrite !with_letter_at. now destruct (r =? q)%nat.
Qed.

(** K†lK is Hermitian, and so a real combination of the four letters. *)
Theorem value_matrix a b c d q s psi (l := letter_at s q) : (q < n)%nat -> value n s (matrix a b c d q psi)
  = (re (bracket a c l a c) + re (bracket b d l b d)) / 2 * value n (with_letter s q I_) psi
  + re (bracket a c l b d) * value n (with_letter s q X_) psi
  - im (bracket a c l b d) * value n (with_letter s q Y_) psi
  + (re (bracket a c l a c) - re (bracket b d l b d)) / 2 * value n (with_letter s q Z_) psi.
Proof.
  intros low. rewrite !value_with_letter by easy. unfold value.
  rewrite (string_factor n s q), (string_commutes n _ [q]), dot_matrix; auto using matrix_acts, in_eq.
  2: { intros r [<-|[]]. now rewrite with_letter_at, Nat.eqb_refl. }
  fold l. generalize (string_matrix n (with_letter s q I_) psi). intros phi.
  unfold Rminus at 1. rewrite Ropp_mult_distr_l, <- !dot_real_r, <- !dot_vplus_r. f_equal.
  destruct l; cbn [letter_matrix bracket]; rewrite !matrix_product.
  all: pointwise x; unfold matrix; destruct (digit x q); complex_ring.
Qed.

(** Applies [value_matrix] for each of the four letters that the string may have. *)
Ltac by_letter s q :=
  rewrite !value_matrix by easy; unfold with_letter;
  destruct (letter_at s q); cbn [bracket letter_xor]; parts; rewrite ?(sxor_none_l s : sxor (single q I_) s = s).

Lemma value_H q s psi : (q < n)%nat -> value n s (gate_matrix GateH q psi) =
  match letter_at s q with I_ => value n s psi | Y_ => - value n s psi | _ => value n (sxor (single q Y_) s) psi end.
Proof.
  intros low. cbn [gate_matrix].
  replace (matrix _ _ _ _ q psi) with (scale (/ sqrt 2) (matrix 1 1 1 (-1) q psi)).
  - rewrite value_scale. parts. rewrite half_root_squared. by_letter s q; field.
  - generalize (/ sqrt 2). intros h. pointwise x. unfold matrix. destruct (digit x q); complex_ring.
Qed.

Lemma value_S q s psi : (q < n)%nat -> value n s (gate_matrix GateS q psi) =
  match letter_at s q with
  | X_ => - value n (sxor (single q Z_) s) psi | Y_ => value n (sxor (single q Z_) s) psi | _ => value n s psi
  end.
Proof. intros low. cbn [gate_matrix]. by_letter s q; field. Qed.

Lemma sent_damping (keep lose : R) q s psi : (q < n)%nat -> keep * keep = 1 - lose * lose ->
  sent [matrix 1 0 0 keep q; matrix 0 lose 0 0 q] s psi =
  match letter_at s q with
  | I_ => value n s psi
  | Z_ => (1 - lose * lose) * value n s psi + lose * lose * value n (sxor (single q Z_) s) psi
  | _ => keep * value n s psi
  end.
Proof. intros low H. cbn [sent sum fold_right]. by_letter s q; field [H]. Qed.

Definition blank_on (qs : list qubit) (s : pstring) : bool :=
  forallb (fun q => negb (digit (fst s) q || digit (snd s) q)) qs.

Lemma sent_twirls qs s : below_all n qs = true -> forall psi,
  sent (fold_right and_then [identity] (map twirl qs)) s psi = if blank_on qs s then value n s psi else 0.
Proof.
  induction qs as [|q qs IH]; [intros; apply sent_one|]. intros [low%Nat.ltb_lt ?]%andb_prop psi.
  cbn [map fold_right]. set (rest := fold_right _ _ _) in *.
  transitivity (sum (fun K : operator => sent rest s (K psi)) (twirl q)).
  { unfold sent, and_then. rewrite sum_flat_map, sum_swap. apply sum_ext. intros. now rewrite sum_map. }
  cbn [twirl map sum fold_right blank_on forallb]. fold (blank_on qs s).
  rewrite !IH, !scaled_eq, !value_scale, !value_letter by easy. unfold letter_at.
  destruct (blank_on qs s), (digit (fst s) q), (digit (snd s) q); cbn; field.
Qed.

(** ** Measurements and rotations: a·1 + b·P *)

Lemma value_two_terms P s a b psi (k := turns P s) : fits n P = true ->
  value n s (vplus (scale a psi) (scale b (pauli_matrix P psi)))
  = (re (conjugate a [*] a) + sign (Nat.odd k) * re (conjugate b [*] b)) * value n s psi
  + 2 * re (conjugate b [*] a [*] i_to k) * value n (sxor (string_of P) s) psi.
Proof.
  intros H. unfold value at 1. rewrite string_vplus, !dot_vplus_l, !dot_vplus_r.
  rewrite (dot_comm n (scale a psi) (string_matrix n s (scale b _))), string_hermitian.
  fold (value n s (scale a psi)) (value n s (scale b (pauli_matrix P psi))).
  rewrite !value_scale, value_pauli, string_scale, dot_scale, scale_scale, cross_term by easy. fold k. parts. ring.
Qed.

Lemma value_projector P minus s psi (k := turns P s) : fits n P = true -> value n s (projector P minus psi) =
  if Nat.odd k then 0 else (value n s psi + sign minus * sign (negative k) * value n (sxor (string_of P) s) psi) / 2.
Proof.
  intros H. unfold projector. rewrite added_eq, !scaled_eq. unfold identity.
  rewrite value_two_terms, i_to_cases by easy. fold k. destruct (Nat.odd k), minus; parts; cbn [sign]; field.
Qed.

Definition rotation (cos sin : R) (P : pauli) : operator :=
  added (projector P false) (scaled (cos [+] imaginary sin) (projector P true)).

Lemma value_rotation cos sin P s psi (k := turns P s) : fits n P = true -> cos * cos + sin * sin = 1 ->
  value n s (rotation cos sin P psi) =
  if Nat.odd k then cos * value n s psi - sin * sign (negative k) * value n (sxor (string_of P) s) psi
  else value n s psi.
Proof.
  intros H circle. replace (rotation cos sin P psi) with
    (vplus (scale ((1 + cos) / 2 [+] imaginary (sin / 2)) psi)
           (scale ((1 - cos) / 2 [+] imaginary (- sin / 2)) (pauli_matrix P psi))).
  - rewrite value_two_terms, i_to_cases by easy. fold k. assert (E : sin * sin = 1 - cos * cos) by lra.
    destruct (Nat.odd k); parts; cbn [sign]; field [E].
  - pointwise x. unfold rotation, projector, added, scaled, identity. complex_ring.
Qed.

Lemma T_is_rotation q : gate_matrix GateT q = rotation (/ sqrt 2) (/ sqrt 2) [(q, Z_)].
Proof.
  extensionality psi. pointwise x. cbn [gate_matrix]. generalize (/ sqrt 2). intros h.
  unfold rotation, projector, added, scaled, identity. cbn [pauli_matrix fold_right letter_matrix].
  rewrite !diagonal_at. destruct (digit x q); complex_ring.
Qed.

(** ** Noise *)

Definition flipping (errors : list (Q * pauli)) (s : pstring) : R :=
  sum (fun e => if Nat.odd (turns (snd e) s) then Q2R (fst e) else 0) errors.

Lemma sent_noise errors s psi : valid_action n (Noise errors) = true ->
  sent (channel_of (Noise errors)) s psi = (1 - 2 * flipping errors s) * value n s psi.
Proof.
  intros [each total%Qle_bool_sound]%andb_prop. rewrite Q2R_1 in total. cbn [channel_of outcomes flat_map snd].
  rewrite sent_app, sent_with_probability, sent_one; rewrite ?Q2R_complement; [clear total|lra].
  unfold flipping, identity. induction errors as [|[p P] errors IH]; [cbn; rewrite Q2R_0; ring|].
  apply andb_prop in each as [[p_ok%Qle_bool_sound ?]%andb_prop each]. specialize (IH each). rewrite Q2R_0 in p_ok.
  cbn [map flat_map fst snd fold_right] in *. rewrite sum_cons, sent_app, sent_with_probability by easy.
  rewrite sent_one, value_pauli, Q2R_plus by easy. cbn [fst snd]. destruct (Nat.odd (turns P s)); cbn [sign]; lra.
Qed.

Lemma sent_mix p qs s psi : valid_action n (Mix p qs) = true ->
  sent (channel_of (Mix p qs)) s psi = (if blank_on qs s then 1 else 1 - Q2R p) * value n s psi.
Proof.
  intros [?%probability_sound ?]%andb_prop. cbn [channel_of outcomes flat_map snd].
  rewrite app_nil_r, sent_app, !sent_with_probability, sent_one, sent_twirls.
  all: rewrite ?Q2R_complement; try (easy || lra). unfold identity. destruct blank_on; ring.
Qed.
End Values.
