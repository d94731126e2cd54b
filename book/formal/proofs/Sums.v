(* Finite sums, and finite choice. Nothing here is about lot sizing. *)
From Coq Require Export Lra Lia Classical.
From Ells Require Export Model Tables.

(* Split on every comparison of periods in the goal, and drop the impossible cases. *)
Ltac cases :=
  repeat (match goal with
          | |- context [Nat.ltb ?a ?b] => destruct (Nat.ltb_spec a b)
          | |- context [Nat.leb ?a ?b] => destruct (Nat.leb_spec a b)
          | |- context [Nat.eqb ?a ?b] => destruct (Nat.eqb_spec a b)
          end; try (exfalso; lia)).

Lemma sum_S k f : sum 0 (S k) f = sum 0 k f + f k.
Proof. reflexivity. Qed.

Lemma sum_le k f g : (forall i, (i < k)%nat -> f i <= g i) -> sum 0 k f <= sum 0 k g.
Proof.
  induction k; intros terms; simpl.
  - lra.
  - apply Rplus_le_compat; auto.
Qed.

Lemma sum_ext k f g : (forall i, (i < k)%nat -> f i = g i) -> sum 0 k f = sum 0 k g.
Proof.
  induction k; intros terms; simpl.
  - reflexivity.
  - f_equal; auto.
Qed.

Lemma sum_zero k f : (forall i, (i < k)%nat -> f i = 0) -> sum 0 k f = 0.
Proof.
  induction k as [|k IH]; intros terms; simpl.
  - reflexivity.
  - rewrite IH, terms by auto. lra.
Qed.

Lemma sum_nonneg k f : (forall i, (i < k)%nat -> 0 <= f i) -> 0 <= sum 0 k f.
Proof.
  intros terms. rewrite <- (sum_zero k (fun _ => 0)) by auto. now apply sum_le.
Qed.

Lemma sum_plus k f g : sum 0 k f + sum 0 k g = sum 0 k (fun i => f i + g i).
Proof. induction k; simpl; lra. Qed.

Lemma sum_minus k f g : sum 0 k f - sum 0 k g = sum 0 k (fun i => f i - g i).
Proof. induction k; simpl; lra. Qed.

Lemma sum_scal k c f : c * sum 0 k f = sum 0 k (fun i => c * f i).
Proof. induction k; simpl; lra. Qed.

Lemma sum_swap k l (f : nat -> nat -> R) :
  sum 0 k (fun i => sum 0 l (f i)) = sum 0 l (fun j => sum 0 k (fun i => f i j)).
Proof.
  induction k as [|k IH]; simpl.
  - now rewrite sum_zero.
  - now rewrite IH, sum_plus.
Qed.

(* The vector that is r at place a, and 0 elsewhere. *)
Definition only (a : nat) (r : R) (i : nat) : R := if i =? a then r else 0.

Lemma sum_only k a r : (a < k)%nat -> sum 0 k (only a r) = r.
Proof.
  induction k as [|k IH]; intros ha; [lia|].
  simpl. unfold only at 2. cases.
  - rewrite sum_zero; [lra|]. intros i hi. unfold only. now cases.
  - rewrite IH by lia. lra.
Qed.

Lemma sum_single k f a : (a < k)%nat -> (forall i, (i < k)%nat -> i <> a -> f i = 0) ->
  sum 0 k f = f a.
Proof.
  intros ha others. rewrite <- (sum_only k a (f a)) by auto.
  apply sum_ext. intros i hi. unfold only. cases; subst; auto.
Qed.

Lemma sum_term k f a : (forall i, (i < k)%nat -> 0 <= f i) -> (a < k)%nat -> f a <= sum 0 k f.
Proof.
  intros signs ha. rewrite <- (sum_only k a (f a)) by auto.
  apply sum_le. intros i hi. unfold only. cases; subst; auto; lra.
Qed.

Lemma sum_cut k l f : (l <= k)%nat -> sum 0 l f = sum 0 k (fun i => if i <? l then f i else 0).
Proof.
  induction 1 as [|k hk IH].
  - apply sum_ext. intros i hi. now cases.
  - simpl. rewrite IH. cases. lra.
Qed.

Lemma sum_from a b f : sum a b f = sum 0 b (fun i => if a <=? i then f i else 0).
Proof.
  induction b as [|b IH]; simpl; cases.
  - reflexivity.
  - now rewrite IH.
  - rewrite sum_zero; [lra|]. intros i hi. now cases.
Qed.

Lemma range_le a b f g : (forall i, (a <= i < b)%nat -> f i <= g i) -> sum a b f <= sum a b g.
Proof.
  intros terms. rewrite !(sum_from a). apply sum_le. intros i hi. cases; auto. lra.
Qed.

Lemma range_ext a b f g : (forall i, (a <= i < b)%nat -> f i = g i) -> sum a b f = sum a b g.
Proof. intros terms. rewrite !(sum_from a). apply sum_ext. intros i hi. cases; auto. Qed.

Lemma range_zero a b f : (forall i, (a <= i < b)%nat -> f i = 0) -> sum a b f = 0.
Proof. intros terms. rewrite (sum_from a). apply sum_zero. intros i hi. cases; auto. Qed.

Lemma range_nonneg a b f : (forall i, (a <= i < b)%nat -> 0 <= f i) -> 0 <= sum a b f.
Proof.
  intros terms. rewrite <- (range_zero a b (fun _ => 0)) by auto. now apply range_le.
Qed.

Lemma range_scal a b c f : c * sum a b f = sum a b (fun i => c * f i).
Proof. induction b; simpl; cases; lra. Qed.

Lemma range_cut a b k f : (b <= k)%nat -> sum a b f = sum a k (fun i => if i <? b then f i else 0).
Proof.
  intros hb. rewrite !(sum_from a), (sum_cut k b) by auto. apply sum_ext. intros i hi. now cases.
Qed.

Lemma range_minus a b f g : sum a b f - sum a b g = sum a b (fun i => f i - g i).
Proof. induction b; simpl; cases; lra. Qed.

(* Only the term j may rise, and the term i pays for that. *)
Lemma sum_le_pair k f g i j : (i < j)%nat ->
  (forall a, (a < k)%nat -> a <> j -> f a <= g a) ->
  ((j < k)%nat -> f i + f j <= g i + g j) -> sum 0 k f <= sum 0 k g.
Proof.
  intros hij others pair. destruct (lt_dec j k) as [hj|hj].
  - assert (moved : sum 0 k f + sum 0 k (only i (g i - f i)) + sum 0 k (only j (g j - f j))
                    <= sum 0 k g).
    { rewrite !sum_plus. apply sum_le. intros a ha. unfold only. cases; subst; try lra.
      assert (f a <= g a) by auto. lra. }
    rewrite !sum_only in moved by lia. specialize (pair hj). lra.
  - apply sum_le. intros a ha. apply others; lia.
Qed.

(* ---- Weighted sums ---- *)

Definition nonneg (k : nat) (y : nat -> R) : Prop := forall i, (i < k)%nat -> 0 <= y i.

Lemma dot_nonneg k w y : nonneg k w -> nonneg k y -> 0 <= dot k w y.
Proof. intros hw hy. apply sum_nonneg. intros i hi. apply Rmult_le_pos; auto. Qed.

Lemma dot_le k w y z : nonneg k w -> (forall i, (i < k)%nat -> y i <= z i) ->
  dot k w y <= dot k w z.
Proof. intros hw terms. apply sum_le. intros i hi. apply Rmult_le_compat_l; auto. Qed.

Lemma dot_ext k w y z : (forall i, (i < k)%nat -> y i = z i) -> dot k w y = dot k w z.
Proof. intros terms. apply sum_ext. intros i hi. now rewrite terms. Qed.

Lemma dot_term k w y a : nonneg k w -> nonneg k y -> (a < k)%nat -> w a * y a <= dot k w y.
Proof.
  intros hw hy ha. apply (sum_term k (fun i => w i * y i)); auto.
  intros i hi. apply Rmult_le_pos; auto.
Qed.

Lemma dot_zero k w y : (forall i, (i < k)%nat -> y i = 0) -> dot k w y = 0.
Proof. intros terms. apply sum_zero. intros i hi. rewrite terms by auto. lra. Qed.

Lemma dot_plus k w y z : dot k w (fun i => y i + z i) = dot k w y + dot k w z.
Proof. unfold dot. rewrite sum_plus. apply sum_ext. intros. lra. Qed.

Lemma dot_plus_l k v w y : dot k (fun i => v i + w i) y = dot k v y + dot k w y.
Proof. unfold dot. rewrite sum_plus. apply sum_ext. intros. lra. Qed.

Lemma dot_only k w a r : (a < k)%nat -> dot k w (only a r) = w a * r.
Proof.
  intros ha. rewrite <- (sum_only k a (w a * r)) by auto.
  apply sum_ext. intros i hi. unfold only. cases; subst; lra.
Qed.

(* A quantity that is 0 stays 0, if no new delivery is used. *)
Lemma dot_support k w y z : nonneg k w -> nonneg k y ->
  (forall i, (i < k)%nat -> y i = 0 -> z i = 0) -> dot k w y = 0 -> dot k w z = 0.
Proof.
  intros hw hy support zero. apply sum_zero. intros i hi.
  pose proof (dot_term k w y i hw hy hi) as term.
  specialize (hw i hi). specialize (hy i hi).
  destruct (Req_dec (y i) 0) as [unused|used].
  - rewrite support by auto. lra.
  - replace (w i) with 0 by nra. lra.
Qed.

(* The principle of Archimedes. *)
Lemma multiple_beyond a b : 0 < a -> exists k : nat, b < INR k * a.
Proof.
  intros ha. destruct (archimed (Rabs b / a)) as [above _].
  assert (quotient : Rabs b / a * a = Rabs b) by (field; lra).
  pose proof (Rabs_pos b). pose proof (Rle_abs b).
  destruct (IZN (up (Rabs b / a))) as [k whole]; [apply le_IZR; nra|].
  exists k. rewrite INR_IZR_INZ, <- whole. nra.
Qed.

(* ---- Choosing among finitely many ---- *)

Lemma finite_choice {T} (default : T) k (Q : nat -> T -> Prop) :
  (forall i, (i < k)%nat -> exists v, Q i v) -> exists f, forall i, (i < k)%nat -> Q i (f i).
Proof.
  induction k as [|k IH]; intros each.
  - exists (fun _ => default). lia.
  - destruct IH as [f hf]; auto. destruct (each k) as [v hv]; auto.
    exists (fun i => if i =? k then v else f i). intros i hi. cases.
    + now subst.
    + apply hf. lia.
Qed.

(* Among the places below k with the property Q, if any, one has the least value. *)
Lemma least k (Q : nat -> Prop) (c : nat -> R) :
  (forall i, (i < k)%nat -> ~ Q i) \/
  exists v, (v < k)%nat /\ Q v /\ forall i, (i < k)%nat -> Q i -> c v <= c i.
Proof.
  induction k as [|k IH]; [left; lia|].
  assert (last : forall i, (i < S k -> i = k \/ i < k)%nat) by lia.
  destruct IH as [none|(v & hv & Qv & lowest)].
  - destruct (classic (Q k)) as [Qk|not_Qk].
    + right. exists k. repeat split; auto.
      intros i [->|hi]%last Qi; [lra|]. now destruct (none i).
    + left. intros i [->|hi]%last; auto.
  - right. destruct (classic (Q k /\ c k < c v)) as [[Qk lower]|no_better].
    + exists k. repeat split; auto.
      intros i [->|hi]%last Qi; [lra|]. specialize (lowest i hi Qi). lra.
    + exists v. repeat split; auto.
      intros i [->|hi]%last Qi; auto. apply Rnot_lt_le. tauto.
Qed.
