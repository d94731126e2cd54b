(* The chapter "One tariff", step 3: the one-tariff lemma. *)
From Ells Require Export Lottery.

(* Weights that add up to 2 cannot fit under W if all three terms exceed W / 2. *)
Lemma weights l1 l2 l3 t1 t2 t3 W : 0 <= l1 -> 0 <= l2 -> 0 <= l3 -> 2 <= l1 + l2 + l3 -> 0 <= W ->
  l1 * t1 + l2 * t2 + l3 * t3 <= W -> 2 * t1 <= W \/ 2 * t2 <= W \/ 2 * t3 <= W.
Proof.
  intros h1 h2 h3 total hW fits. apply NNPP. intros all_large.
  assert (W / 2 < l1 / 2 * t1 + l2 / 2 * t2 + l3 / 2 * t3) by (apply lottery; lra). lra.
Qed.

(* The weight l = a / (1 - a) lies above its tangents. These stand for the book's squares. *)
Lemma above_tangent a l t : a < 1 -> l * (1 - a) = a -> 2 * t - t * t * (1 - a) - 1 <= l.
Proof.
  intros ha weight. apply Rmult_le_reg_r with (1 - a); [lra|].
  pose proof (Rle_0_sqr (1 - t * (1 - a))) as square. unfold Rsqr in square. lra.
Qed.

(* The surplus of the weights in case 5. *)
Lemma last_surplus a y w l1 l3 : 0 < a -> 0 < y -> 0 < w -> a + y + w = 1 ->
  l1 * (1 - a) = a -> l3 * (1 - w) = w + 3 * y -> 2 <= l1 + l3.
Proof.
  intros ha hy hw total weight1 weight3.
  apply Rmult_le_reg_r with ((1 - a) * (1 - w)); [apply Rmult_lt_0_compat; lra|].
  apply (f_equal (Rmult (1 - w))) in weight1. apply (f_equal (Rmult (1 - a))) in weight3.
  pose proof (Rle_0_sqr (2 * a - 1)) as square. pose proof (Rmult_lt_0_compat a y ha hy).
  replace w with (1 - a - y) in * by lra. unfold Rsqr in square. lra.
Qed.

(* The shares are a, y and w, and W is the book's R. *)
Lemma one_tariff_lemma a y w c1 c2 g b : 0 < a -> 0 < y -> 0 < w -> a + y + w = 1 ->
  0 <= c1 -> 0 <= c2 -> 0 <= g -> 0 <= b -> (y <= w -> g <= c2) -> (w <= y -> w * g <= y * c2) ->
  let W := a * c1 + 3 * y * c2 + w * g + 3 * w * b in
  2 * ((1 - a) * c1) <= W \/ 2 * c2 <= W \/ 2 * ((1 - w) * g + b) <= W.
Proof.
  intros ha hy hw total hc1 hc2 hg hb C_small C_large W.
  assert (parts : 0 <= a * c1 /\ 0 <= y * c2 /\ 0 <= w * g /\ 0 <= w * b).
  { repeat split; apply Rmult_le_pos; lra. }
  destruct (quotient a (1 - a)) as (l1 & hl1 & weight1); try lra.
  pose proof (f_equal (Rmult c1) weight1) as uses_c1.
  pose proof (fun t => above_tangent a l1 t ltac:(lra) weight1) as tangent1.
  destruct (Rle_dec 2 (3 * w)) as [large_w|small_w].
  { (* Case 1. *)
    assert (0 <= (3 * w - 2) * (w * g)) by (apply Rmult_le_pos; lra).
    apply (weights l1 0 (3 * w)); unfold W; lra. }
  destruct (Rle_dec 1 (3 * y)).
  { (* Case 2. *)
    destruct (quotient w (1 - w)) as (l3 & hl3 & weight3); try lra.
    pose proof (tangent1 (3 / 2)). pose proof (above_tangent w l3 (3 / 2) ltac:(lra) weight3).
    assert (l3 * b <= 3 * w * b).
    { apply Rmult_le_compat_r; auto. clear - weight3 small_w hl3 hw. nra. }
    apply (f_equal (Rmult g)) in weight3. apply (weights l1 (3 * y) l3); unfold W; lra. }
  destruct (Rle_dec w y).
  { (* Case 3. *)
    assert (0 <= (2 - 3 * w) * (y * c2 - w * g) /\ 0 <= (1 - 3 * y) * (1 - w) /\ 0 <= y * w).
    { repeat split; apply Rmult_le_pos; lra. }
    pose proof (tangent1 2). apply (weights l1 (y * (1 + 3 * w)) (3 * w)); unfold W; lra. }
  destruct (Rle_dec (w * (2 - 3 * w)) (3 * y)).
  { (* Case 4. *)
    assert (0 <= w * (2 - 3 * w) * (c2 - g)) by (repeat apply Rmult_le_pos; lra).
    pose proof (Rle_0_sqr (3 * w - 1)) as square. unfold Rsqr in square.
    pose proof (tangent1 (7 / 4)).
    apply (weights l1 (3 * y - w * (2 - 3 * w)) (3 * w)); unfold W; lra. }
  (* Case 5. *)
  destruct (quotient (w + 3 * y) (1 - w)) as (l3 & hl3 & weight3); try lra.
  assert (l3 * b <= 3 * w * b).
  { apply Rmult_le_compat_r; auto. apply Rmult_le_reg_r with (1 - w); lra. }
  assert (0 <= y * (c2 - g)) by (apply Rmult_le_pos; lra).
  pose proof (last_surplus a y w l1 l3 ha hy hw total weight1 weight3).
  apply (f_equal (Rmult g)) in weight3. apply (weights l1 0 l3); unfold W; lra.
Qed.
