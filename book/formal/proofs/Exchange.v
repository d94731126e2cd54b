(* The chapter "Optimality properties", the proof of Property 1: one exchange. *)
From Ells Require Export Permitted.

(* Add r to the delivery from lot i to demand t. *)
Definition add (i t : nat) (r : R) (m : table) : table :=
  fun a b => m a b + only t (only i r a) b.

Lemma add_row N w i t r m a : (t < N)%nat ->
  dot N w (add i t r m a) = dot N w (m a) + only i (w t * r) a.
Proof.
  intros ht. unfold add. rewrite dot_plus, dot_only by auto. unfold only. cases; lra.
Qed.

Lemma add_column N w i t r m b : (i < N)%nat ->
  dot N w (column (add i t r m) b) = dot N w (column m b) + only t (w i * r) b.
Proof.
  intros hi. replace (only t (w i * r) b) with (w i * only t r b) by (unfold only; cases; lra).
  rewrite <- (dot_only N), <- dot_plus by auto.
  apply sum_ext. intros a ha. unfold column, add, only. cases; lra.
Qed.

Lemma add_sum N i t r m b : (i < N)%nat ->
  sum 0 N (column (add i t r m) b) = sum 0 N (column m b) + only t r b.
Proof.
  intros hi. rewrite <- (sum_only N i (only t r b)), sum_plus by auto.
  apply sum_ext. intros a ha. unfold column, add, only. cases; lra.
Qed.

(* A younger quantity z rises by no more than an older one, y, falls. *)
Lemma pair_cost F G y y' z z' : never_falls G -> dearer F G ->
  0 <= y' <= y -> 0 <= z -> 0 <= z' <= z + (y - y') -> F y' + G z' <= F y + G z.
Proof.
  intros rising older hy hz hz'. apply rising in hz'. specialize (older z y' (y - y')).
  replace (y' + (y - y')) with y in older by ring. lra.
Qed.

(* In period l the quantities y of the origins 0 to l become z. Only that of origin j may rise,
   and then that of the older origin i falls by at least as much. *)
Lemma pairs_cost (F : nat -> R -> R) (y z : nat -> R) i j l : (i < j)%nat ->
  (forall a, (a <= l)%nat -> never_falls (F a) /\ 0 <= y a /\ 0 <= z a) ->
  (forall a, (a <= l)%nat -> a <> j -> z a <= y a) ->
  ((j <= l)%nat -> z j <= y j \/ dearer (F i) (F j) /\ z i + z j <= y i + y j) ->
  sum 0 (S l) (fun a => F a (z a)) <= sum 0 (S l) (fun a => F a (y a)).
Proof.
  intros hij signs others pair.
  assert (falls : forall a, (a <= l)%nat -> z a <= y a -> F a (z a) <= F a (y a)).
  { intros a ha less. destruct (signs a ha) as (rising & _ & sign). now apply rising. }
  apply (sum_le_pair _ _ _ i j hij).
  - intros a ha other. apply falls, others; lia.
  - intros hj. assert (older : z i <= y i) by (apply others; lia).
    destruct pair as [less|[dear total]]; [lia| |].
    + apply Rplus_le_compat; apply falls; auto; lia.
    + destruct (signs i) as (_ & yi & zi), (signs j) as (rising & yj & zj); try lia.
      apply pair_cost; auto; lra.
Qed.

Section Exchange.
Variables (P : problem) (X : bans).
Hypotheses (rising : all_costs never_falls P) (h1 : assumption_1 P) (h2 : assumption_2_with P X).

(* A crossing. *)
Variables (m : table) (i j t k : nat).
Hypotheses (hm : valid P m) (hX : permitted P X m).
Hypotheses (hij : (i < j < n P)%nat) (htk : (t < k < n P)%nat).
Hypotheses (used_jt : m j t <> 0) (used_ik : m i k <> 0).

Lemma older_lasts : lasts P i k.
Proof. apply (valid_lasts P m hm); auto; lia. Qed.

Section Amount.
(* Lot i takes mu units of demand t from lot j, and gives it eta units of demand k. *)
Variable eta : R.
Let mu := A P i (Nat.max i t) k * eta.
Hypotheses (eta_sign : 0 <= eta) (eta_fits : eta <= m i k) (mu_fits : mu <= m j t).

Definition exchanged := add i t mu (add j t (- mu) (add i k (- eta) (add j k eta m))).

Lemma eta_le_mu : eta <= mu.
Proof. unfold mu. pose proof (A_ge P i (Nat.max i t) k). nra. Qed.

Lemma exchanged_new a b : exchanged a b <> 0 -> m a b <> 0 \/ a = i /\ b = t \/ a = j /\ b = k.
Proof.
  unfold exchanged, add, only. cases; intros used; try (left; lra); subst a b; auto.
Qed.

Lemma exchanged_valid : valid P exchanged.
Proof.
  pose proof eta_le_mu. split.
  - intros a b ha hb. pose proof (valid_sign P m hm a b ha hb).
    unfold exchanged, add, only. cases; try lra; subst a b; lra.
  - intros b hb. unfold exchanged. rewrite !add_sum, (valid_sum P m hm) by lia.
    unfold only. cases; lra.
  - intros a b ha hb [old|[[-> ->]|[-> ->]]]%exchanged_new.
    + now apply (valid_lasts P m hm).
    + apply (lasts_sooner P i t k); [lia|apply older_lasts].
    + apply (lasts_younger P h1 i); [lia|lia|apply older_lasts].
Qed.

(* Demand t may wait for lot j. So it may wait for lot i, and the younger demand k for lot j. *)
Lemma exchanged_permitted : permitted P X exchanged.
Proof.
  destruct (hX j t) as [open_j t_waits], (hX i k) as [open_i _]; auto; try lia.
  intros a b ha hb [old|[[-> ->]|[-> ->]]]%exchanged_new.
  - now apply hX.
  - split; auto. intros l hl. apply t_waits. lia.
  - split; auto. intros l hl. apply (h2 t k l); try lia. apply t_waits. lia.
Qed.

(* "Before the handover", lot i needs for the new delivery what it kept for the old one. *)
Lemma older_same l : (i <= l <= Nat.max i t)%nat -> A P i l t * mu = A P i l k * eta.
Proof.
  intros hl. unfold mu. destruct (le_lt_dec i t) as [in_time|is_late].
  - rewrite Nat.max_r, (A_split P i l t k) by lia. lra.
  - rewrite Nat.max_l, (A_late P i l t) by lia. replace l with i by lia. lra.
Qed.

(* Lot j needs no more than it did. *)
Lemma younger_less l : (j <= l)%nat -> A P j l k * eta <= A P j l t * mu.
Proof.
  intros hl. unfold mu. rewrite <- Rmult_assoc. apply Rmult_le_compat_r; auto.
  assert (cut : A P j l k = A P j l t * A P j (Nat.max l t) k).
  { destruct (le_lt_dec l t).
    - rewrite Nat.max_r by lia. apply A_split; lia.
    - rewrite Nat.max_l, (A_late P j l t) by lia. lra. }
  rewrite cut. apply Rmult_le_compat_l; [apply A_nonneg; lia|].
  apply Rle_trans with (A P i (Nat.max l t) k).
  - apply A_younger; auto using older_lasts; lia.
  - destruct (le_lt_dec (Nat.max l t) k).
    + rewrite (A_split P i (Nat.max i t) (Nat.max l t) k) by lia.
      pose proof (A_ge P i (Nat.max i t) (Nat.max l t)).
      pose proof (A_ge P i (Nat.max l t) k). nra.
    + rewrite A_late by lia. apply A_ge.
Qed.

Lemma exchanged_order a : order P exchanged a <= order P m a.
Proof.
  unfold order, exchanged. rewrite !add_row by lia. unfold only. cases; try lra; subst a.
  - pose proof (younger_less j ltac:(lia)). lra.
  - pose proof (older_same i ltac:(lia)). lra.
Qed.

Lemma exchanged_stock a l : stock P exchanged a l = stock P m a l
  + only i (held P i l t * mu - held P i l k * eta) a
  + only j (held P j l k * eta - held P j l t * mu) a.
Proof.
  unfold stock, exchanged. rewrite !add_row by lia. unfold only. cases; try lra; subst a; lra.
Qed.

Lemma exchanged_wait b l : wait P exchanged b l = wait P m b l
  + only t ((late l i - late l j) * mu) b + only k ((late l j - late l i) * eta) b.
Proof. unfold wait, exchanged. rewrite !add_column by lia. unfold only. cases; lra. Qed.

(* "Stock after it." *)
Lemma exchanged_holding l : (l < n P)%nat ->
  sum 0 (S l) (fun a => H P a l (stock P exchanged a l))
  <= sum 0 (S l) (fun a => H P a l (stock P m a l)).
Proof.
  intros hl. pose proof exchanged_valid as hz.
  apply (pairs_cost (fun a => H P a l) (fun a => stock P m a l) _ i j); [lia|..].
  - intros a ha. split; [now apply all_H|]. split; apply stock_nonneg; auto; lia.
  - intros a ha other. rewrite exchanged_stock. unfold only, held. cases; try lra.
    + pose proof (older_same l ltac:(lia)). lra.
    + pose proof (A_ge P i l k). nra.
  - intros hj. right. split; [apply h2; lia|].
    rewrite !exchanged_stock. unfold only, held. cases; try lra.
    + pose proof (older_same l ltac:(lia)). pose proof (younger_less l hj). lra.
    + assert (A P j l k <= A P i l k) by (apply A_younger; auto using older_lasts; lia). nra.
Qed.

(* "Backlog." *)
Lemma exchanged_backlog l : (l < n P)%nat ->
  sum 0 (S l) (fun b => B P b l (wait P exchanged b l))
  <= sum 0 (S l) (fun b => B P b l (wait P m b l)).
Proof.
  intros hl. pose proof exchanged_valid as hz. pose proof eta_le_mu.
  apply (pairs_cost (fun b => B P b l) (fun b => wait P m b l) _ t k); [lia|..].
  - intros b hb. split; [now apply all_B|]. split; apply wait_nonneg; auto; lia.
  - intros b hb other. rewrite exchanged_wait. unfold only, late. cases; lra.
  - intros hk. rewrite !exchanged_wait. destruct (le_lt_dec j l) as [served|waiting].
    + left. unfold only, late. cases; lra.
    + right. split.
      * apply (h2 t k l); try lia. apply (hX j t); auto; lia.
      * unfold only, late. cases; lra.
Qed.

Lemma exchanged_cost : cost P exchanged <= cost P m.
Proof.
  apply sum_le. intros l hl. cbn [plan_of x I Z]. rewrite <- !sum_plus.
  apply Rplus_le_compat; [|apply Rplus_le_compat].
  - apply (all_C _ P l rising hl). auto using order_nonneg, exchanged_valid, exchanged_order.
  - now apply exchanged_holding.
  - now apply exchanged_backlog.
Qed.
End Amount.

(* "Choose mu as large as the two deliveries allow." Only the four corners change. *)
Lemma exchange : exists z, valid P z /\ permitted P X z /\ cost P z <= cost P m /\
  (z j t = 0 \/ z i k = 0) /\
  forall a b, z a b = m a b \/ (a = i \/ a = j) /\ (b = t \/ b = k).
Proof.
  assert (sign_ik : 0 <= m i k) by (apply hm; lia).
  assert (sign_jt : 0 <= m j t) by (apply hm; lia).
  pose proof (A_ge P i (Nat.max i t) k) as grows. set (G := A P i (Nat.max i t) k) in *.
  assert (largest : exists eta,
    0 <= eta /\ eta <= m i k /\ G * eta <= m j t /\ (G * eta = m j t \/ eta = m i k)).
  { destruct (Rle_dec (G * m i k) (m j t)).
    - exists (m i k). lra.
    - exists (m j t / G). assert (G * (m j t / G) = m j t) by (field; lra). repeat split; nra. }
  destruct largest as (eta & eta_sign & eta_fits & mu_fits & runs_out).
  exists (exchanged eta).
  split; [now apply exchanged_valid|].
  split; [now apply exchanged_permitted|].
  split; [now apply exchanged_cost|]. split.
  - unfold exchanged, add, only. fold G. cases. lra.
  - intros a b. unfold exchanged, add, only. cases; (right; lia) || (left; lra).
Qed.
End Exchange.
