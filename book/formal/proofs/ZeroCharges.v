(* The inequalities between the charges of a lot, in the symbols of the chapter "Zero inventory
   with one tariff", step 2. No plan appears here.

   The lot has the average price c, and its block has the demand D. It finds the stock s and leaves
   the stock S. The lot before it has the average price b, and H is the holding between the two. *)
From Coq Require Import Reals Lra Psatz.
Open Scope R_scope.

(* What the units of a block cost, if an old unit costs g more than a new one. *)
Definition worth (c g s D : R) : R := c * D + g * s.

(* The charges: what a move bills the block, less 1 + rho times its worth. *)
Definition keep_charge (rho c g H s D : R) : R := (c - H) * s - rho * worth c g s D.
Definition close_charge (rho c g s D : R) : R := g * (D - s) - rho * worth c g s D.

(* "Zero-inventory plans", step 3: the lesser charge is at most a third. *)
Lemma lesser_charge_third c g H s D : 0 <= c -> 0 <= g -> 0 <= H -> 0 <= s <= D ->
  keep_charge (1 / 3) c g H s D <= 0 \/ close_charge (1 / 3) c g s D <= 0.
Proof.
  intros c_sign g_sign H_sign share.
  set (K := keep_charge _ _ _ _ _ _). set (L := close_charge _ _ _ _ _).
  destruct (Rle_or_lt (3 * D) (4 * s)) as [large | small].
  - right. assert (0 <= g * (4 * s - 3 * D)) by (apply Rmult_le_pos; lra).
    assert (0 <= c * D) by (apply Rmult_le_pos; lra).
    unfold L, close_charge, worth. lra.
  - destruct (Rle_or_lt K 0) as [cheap | dear]; [now left | right].
    assert (mean : (3 * D - 4 * s) * K + s * L
                   = - (c * (D - 2 * s) ^ 2) - (3 * D - 4 * s) * (H * s)).
    { unfold K, L, keep_charge, close_charge, worth. field. }
    assert (0 <= c * (D - 2 * s) ^ 2) by (apply Rmult_le_pos; [lra | apply pow2_ge_0]).
    assert (0 <= (3 * D - 4 * s) * (H * s)) by (repeat apply Rmult_le_pos; lra).
    assert (0 < (3 * D - 4 * s) * K) by (apply Rmult_lt_0_compat; lra).
    assert (negative : s * L < 0) by lra.
    clearbody L. clear - negative share. nra.
Qed.

(* ---- "Zero inventory with one tariff", step 3: one lot ---- *)

Section OneTariff.
Variable rho : R.
Hypothesis rho_sign : 0 < rho.
Hypothesis rho_root : 4 * rho * (1 + rho) = 1.

Lemma rho_range : 1 / 16 < rho < 1 / 4.
Proof. split; nra. Qed.

(* What a weighted mean of two charges says about each. A is rho c S. *)
Lemma from_the_mean K L A weight : 1 / 4 < weight < 1 -> 0 < K -> 0 <= A < L ->
  (1 - weight) * K + weight * L <= 4 * weight * (1 - weight) * A ->
  L <= 3 * A /\ 3 * K + L <= 4 * A.
Proof.
  intros range dear large mean.
  assert (0 <= (1 - 2 * weight) ^ 2 * A) by (apply Rmult_le_pos; [apply pow2_ge_0 | lra]).
  assert (mean_small : (1 - weight) * K + weight * L <= A) by lra.
  split.
  - assert (0 < (1 - weight) * K) by (apply Rmult_lt_0_compat; lra).
    assert (L <= 4 * (1 - weight) * A) by (apply Rmult_le_reg_l with weight; lra).
    assert (0 <= (4 * weight - 1) * A) by (apply Rmult_le_pos; lra).
    lra.
  - assert (K <= L) by (apply Rmult_le_reg_l with (1 - weight); lra).
    assert (0 <= (weight - 1 / 4) * (L - K)) by (apply Rmult_le_pos; lra).
    lra.
Qed.

Lemma dear_needs_stock c g H s D : 0 <= c -> 0 <= g -> 0 <= H -> 0 <= s ->
  0 < keep_charge rho c g H s D -> 0 < c /\ rho * D < s.
Proof.
  unfold keep_charge, worth. intros c_sign g_sign H_sign s_sign dear.
  assert (0 <= H * s) by (apply Rmult_le_pos; lra).
  assert (0 <= rho * (g * s)) by (repeat apply Rmult_le_pos; lra).
  destruct c_sign as [c_positive | <-]; [split | lra].
  - assumption.
  - apply Rmult_lt_reg_l with c; lra.
Qed.

(* L is the charge for closing. With one tariff it earns the discount (b - c) D - c S. *)
Section OneLot.
Variables b c g H s D S L : R.
Hypothesis gap : g = b + H - c.
Hypothesis signs : 0 <= c /\ 0 <= g /\ 0 <= H.
Hypothesis S_sign : 0 <= S.
Hypothesis share : 0 <= s <= D.
Let K := keep_charge rho c g H s D.
Let L0 := close_charge rho c g s D.
Let T := (b - c) * D - c * S.
Hypothesis plain : L <= L0.
Hypothesis discounted : L <= L0 - T.
Hypothesis keeping_is_dear : 0 < K.

Lemma mean_of_charges weight : s = 4 * rho * weight * D ->
  (1 - weight) * K + weight * (L0 - 4 * rho * (1 - weight) * T)
  = 4 * weight * (1 - weight) * (rho * c * S) - rho * c * D * (1 - 2 * weight) ^ 2.
Proof.
  intros stock.
  unfold K, L0, T, keep_charge, close_charge, worth. rewrite stock, gap.
  apply Rminus_diag_uniq.
  transitivity ((1 - 4 * rho * (1 + rho)) * weight * D * (b + H - c)).
  - ring.
  - rewrite rho_root. ring.
Qed.

(* The one-lot lemma. The weight is the book's lambda. *)
Lemma one_lot : rho * c * S < L ->
  L <= 3 * (rho * c * S) /\ 3 * K + L <= 4 * (rho * c * S).
Proof.
  intros closing_is_dear.
  destruct (dear_needs_stock c g H s D) as [c_positive much_stock]; try tauto.
  pose proof rho_range as range.
  assert (0 <= rho * D) by (apply Rmult_le_pos; lra).
  assert (0 <= rho * c * S) by (repeat apply Rmult_le_pos; lra).
  assert (0 <= rho * c * D) by (repeat apply Rmult_le_pos; lra).
  set (weight := s / (4 * rho * D)).
  assert (stock : s = 4 * rho * weight * D) by (unfold weight; field; lra).
  clearbody weight.
  assert (above : 1 / 4 < weight).
  { apply Rmult_lt_reg_l with (rho * D); [apply Rmult_lt_0_compat |]; lra. }
  assert (below : weight < 1).
  { assert (L0_eq : L0 = g * D * (1 - 4 * rho * (1 + rho) * weight) - rho * c * D).
    { unfold L0, close_charge, worth. rewrite stock. ring. }
    rewrite rho_root in L0_eq.
    destruct (Rlt_or_le weight 1) as [| heavy]; [assumption |].
    assert (0 <= g * D * (weight - 1)) by (repeat apply Rmult_le_pos; lra).
    lra. }
  assert (part_discounted : L <= L0 - 4 * rho * (1 - weight) * T).
  { assert (0 <= rho * weight) by (apply Rmult_le_pos; lra).
    assert (0 <= rho * (1 - weight) * (L0 - T - L)) by (repeat apply Rmult_le_pos; lra).
    assert (0 <= (1 - 4 * rho * (1 - weight)) * (L0 - L)) by (apply Rmult_le_pos; lra).
    lra. }
  apply from_the_mean with weight; try lra.
  apply (Rmult_le_compat_l weight) in part_discounted; [| lra].
  assert (0 <= rho * c * D * (1 - 2 * weight) ^ 2).
  { apply Rmult_le_pos; [assumption | apply pow2_ge_0]. }
  pose proof (mean_of_charges weight stock). lra.
Qed.
End OneLot.

(* ---- Step 4: two lots ---- *)

Lemma quadratic_sign G :
  0 <= 3 * (1 + rho) * G ^ 2 - rho * (9 + 8 * rho) * G + 8 * rho ^ 2.
Proof.
  set (q := _ + 8 * rho ^ 2).
  set (root := 6 * (1 + rho) * G - rho * (9 + 8 * rho)).
  assert (squares : 12 * (1 + rho) * q = root ^ 2 + rho ^ 2 * (16 * rho - 1)
                                           + 16 * rho ^ 2 * (1 - 4 * rho * (1 + rho))).
  { unfold q, root. ring. }
  rewrite rho_root in squares.
  pose proof rho_range. pose proof (pow2_ge_0 root).
  assert (0 <= rho ^ 2 * (16 * rho - 1)) by (apply Rmult_le_pos; [apply pow2_ge_0 | lra]).
  apply Rmult_le_reg_l with (12 * (1 + rho)); lra.
Qed.

(* In units of money in which c = 1. The next block has the worth W, and takes S units from this
   lot and U from its own, which are cheaper by G. *)
Lemma two_lots_scaled K L S U G W : 0 <= S -> 0 <= U -> 0 <= G ->
  S <= W -> S + (1 - G) * U <= W ->
  (rho * S < L -> L <= 3 * (rho * S) /\ 3 * K + L <= 4 * (rho * S)) ->
  L - G * S - rho * W <= 0 \/ K + G * U - rho * W <= 0.
Proof.
  intros S_sign U_sign G_sign old_units all_units bounds.
  apply (Rmult_le_compat_l rho) in old_units, all_units; try lra.
  destruct (Rle_or_lt (L - G * S - rho * W) 0) as [cheap | dear]; [now left | right].
  assert (0 <= G * S) by now apply Rmult_le_pos.
  destruct bounds as [L_small both_small]; [lra |].
  assert (G_small : G < 2 * rho).
  { destruct (Rlt_or_le G (2 * rho)) as [| large]; [assumption |].
    apply (Rmult_le_compat_r S) in large; lra. }
  set (w := S + (1 - G) * U) in *.
  set (X := L - G * S - rho * w). set (Y := K + G * U - rho * w).
  pose proof (quadratic_sign G) as q_sign. set (q := _ + 8 * rho ^ 2) in q_sign.
  assert (combination : 2 * rho * X + 3 * (2 * rho - G) * Y
    = G * (L - 3 * rho * S) + (2 * rho - G) * (3 * K + L - 4 * rho * S) - q * U).
  { unfold X, Y, q, w. ring. }
  assert (0 <= rho * X) by (apply Rmult_le_pos; unfold X; lra).
  assert (0 <= G * (3 * rho * S - L)) by (apply Rmult_le_pos; lra).
  assert (0 <= (2 * rho - G) * (4 * rho * S - 3 * K - L)) by (apply Rmult_le_pos; lra).
  assert (0 <= q * U) by now apply Rmult_le_pos.
  assert (Y_sign : Y <= 0) by (apply Rmult_le_reg_l with (2 * rho - G); lra).
  unfold Y in Y_sign. lra.
Qed.

(* The two-lot lemma: close this lot and keep the next, or the other way round. The next lot has
   c', g' and D', and c <= c' + g' says that the holding up to it is not negative. *)
Lemma two_lots K L c S c' g' D' : 0 < c -> 0 <= c' -> 0 <= g' -> c <= c' + g' -> 0 <= S <= D' ->
  (rho * c * S < L -> L <= 3 * (rho * c * S) /\ 3 * K + L <= 4 * (rho * c * S)) ->
  L - g' * S - rho * worth c' g' S D' <= 0 \/ K + close_charge rho c' g' S D' <= 0.
Proof.
  intros c_sign c'_sign g'_sign holding share bounds.
  set (G := g' / c). assert (gap : g' = G * c) by (unfold G; field; lra).
  clearbody G. subst g'. unfold close_charge.
  assert (0 <= (c' + G * c - c) * S) by (apply Rmult_le_pos; lra).
  assert (0 <= (c' + G * c - c) * D') by (apply Rmult_le_pos; lra).
  assert (0 <= c' * (D' - S)) by (apply Rmult_le_pos; lra).
  destruct (two_lots_scaled K L (c * S) (c * (D' - S)) G (worth c' (G * c) S D')).
  - apply Rmult_le_pos; lra.
  - apply Rmult_le_pos; lra.
  - apply Rmult_le_reg_r with c; lra.
  - unfold worth. lra.
  - unfold worth. lra.
  - now rewrite <- Rmult_assoc.
  - left. lra.
  - right. lra.
Qed.
End OneTariff.
