(* After each open lot, some move has a charge of at most 0. This applies the inequalities of
   ZeroCharges.v to the lots of a plan. *)
From Ells Require Export ZeroRounding.

Section Moves.
Variables (n : nat) (shop : site) (F : nat -> R -> R) (price : nat -> R) (x : nat -> R) (rho : R).
Hypothesis data : priced n shop F price.
Hypothesis final : irreducible n shop F price x.
Hypothesis rho_sign : 0 <= rho.

(* The quantities and the facts of ZeroRounding.v, for this plan. *)
Notation lot := (is_lot n x).
Notation next := (next_lot n x).
Notation net := (net_price shop price).
Notation s := (on_hand shop x).
Notation g := (gap shop F price x).
Notation c := (lot_price F x).
Notation D := (block_demand n shop x).
Notation K := (keep n shop F price x rho).
Notation L0 := (close_plainly n shop F price x rho).
Notation L := (close n shop F price x rho).
Notation pays_after := (some_move_pays n shop F price x rho).

Let next_found := next_found n shop F price x final.
Let next_later := next_later n shop F price x final.
Let balance := balance n shop F price x final.
Let share := share n shop F price x data final.
Let price_nonneg := price_nonneg n shop F price x data.
Let gap_nonneg := gap_nonneg n shop F price x data final.
Let close_le_plainly := close_le_plainly n shop F price x data final rho.
Let keep_after_close_pays := keep_after_close_pays n shop F price x data final rho rho_sign.

(* "Zero-inventory plans", steps 2 and 3: make the move with the lesser charge. *)
Lemma a_third_pays i : rho = 1 / 3 -> (forall t, price t = 0) ->
  lot i -> lot (next i) -> pays_after i.
Proof.
  intros third no_price lot_i lot_j. unfold some_move_pays.
  pose proof (close_le_plainly i lot_i) as plain.
  pose proof (keep_after_close_pays _ (next_found i)) as credit.
  pose proof (next_later i lot_i) as later. set (j := next i) in *.
  assert (holding_sign : 0 <= net i - net j).
  { unfold net_price. rewrite !no_price.
    pose proof (held_until_grows shop F price n data i j ltac:(lia)). lra. }
  destruct (lesser_charge_third (c j) (g i j) (net i - net j) (s j) (D j)
              (price_nonneg j lot_j) (gap_nonneg i lot_i lot_j) holding_sign
              (share j (next_found i))) as [pays | pays]; rewrite <- third in pays.
  - now left.
  - right. left. unfold close_plainly in plain. lra.
Qed.

(* ---- "Zero inventory with one tariff" ---- *)

Section OneTariff.
Hypothesis one_tariff : forall i j, F i = F j.

Lemma holding_nonneg i : lot i -> lot (next i) -> 0 <= net i - net (next i).
Proof.
  intros lot_i lot_j. enough (net (next i) < net i) by lra.
  apply (buying_early_costs n shop F price data x); auto. now apply next_later.
Qed.

(* Step 2: the larger order inherits the closed lot's discount. *)
Lemma close_discounted i : lot i -> lot (next i) -> let j := next i in
  L i j <= L0 i j - ((c i - c j) * D j - c j * s (next j)).
Proof.
  intros lot_i lot_j j. fold j in lot_j.
  pose proof (close_le_plainly i lot_i) as plain. fold j in plain.
  destruct (Rle_or_lt ((c i - c j) * D j - c j * s (next j)) 0) as [| discount]; [lra |].
  pose proof (share i (or_introl lot_i)). pose proof (share j (or_introl lot_j)).
  pose proof (share _ (next_found j)). pose proof (balance j lot_j).
  assert (cheaper : c j <= c i).
  { assert (0 <= c j * s (next j)) by (apply Rmult_le_pos; [now apply price_nonneg | lra]).
    apply Rnot_lt_le. intros dearer. apply Rlt_le, (Rmult_le_compat_r (D j)) in dearer; lra. }
  apply (Rmult_le_compat_r (D i)) in cheaper; [| lra].
  assert (bill : F i (D i + D j) <= c j * (D i + D j + s (next j))).
  { rewrite (one_tariff i j). apply (at_old_average n shop F price x data); [assumption | lra ..]. }
  unfold close, close_plainly, close_charge, block_worth, worth, gap, lot_price in *. lra.
Qed.

(* Step 5: keep the lot, or close it if it is the last, or settle it with the next. *)
Lemma one_tariff_pays i : 0 < rho -> 4 * rho * (1 + rho) = 1 ->
  lot i -> lot (next i) -> pays_after i.
Proof.
  intros positive root lot_i lot_j. unfold some_move_pays.
  pose proof (close_le_plainly i lot_i) as plain.
  pose proof (close_discounted i lot_i lot_j) as discounted. cbv zeta in discounted.
  pose proof (gap_nonneg i lot_i lot_j). pose proof (holding_nonneg i lot_i lot_j).
  set (j := next i) in *. set (k := next j) in *.
  pose proof (share j (next_found i)) as share_j. pose proof (share k (next_found j)) as share_k.
  pose proof (price_nonneg j lot_j).
  destruct (Rle_or_lt (K i j) 0) as [pays | dear]; [now left | right].
  assert (bounds : rho * c j * s k < L i j -> L i j <= 3 * (rho * c j * s k) /\
                   3 * K i j + L i j <= 4 * (rho * c j * s k)).
  { apply (one_lot rho positive root (c i)); auto; unfold gap, lot_price in *; lra. }
  destruct (next_found j) as [lot_k | last].
  - pose proof (holding_nonneg j lot_j lot_k) as holding_sign. fold k in holding_sign.
    destruct (two_lots rho positive root (K i j) (L i j) (c j) (s k) (c k) (g j k) (D k))
      as [pays | pays]; auto using price_nonneg.
    + apply (dear_needs_stock rho positive (c j) (g i j) (net i - net j) (s j) (D j)); auto; lra.
    + now apply gap_nonneg.
    + unfold gap, lot_price. lra.
    + left. unfold keep_after_close, block_worth. lra.
  - left. pose proof (keep_after_close_pays j (next_found i)) as credit. fold k in credit, last.
    rewrite last, (stock_end n shop F price x final) in bounds. lra.
Qed.
End OneTariff.
End Moves.
