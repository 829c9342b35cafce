(** The shift lemma, with ties: a change to one pair is undone by moving the noise at its free ends.

    The move depends on the answer and the change, but not on the noise. So it is a translation, and
    it maps the noise that gives an answer on one graph one-to-one into that on the other. *)

From Dpgh Require Export Smallest.

Definition ends_at (u v x : nat) : Z := one_if (u =? x)%nat + one_if (v =? x)%nat.

(** The noisy cut's charge for a unit of weight on u-v, in units of 1/scale. *)
Definition free_ends (free : list nat) (u v : nat) : Z :=
  if (u =? v)%nat then 0 else sum (ends_at u v) free.

(** Each free end is pushed by |d| towards the side on which the answer has it. *)
Definition push (S : side) (u v : nat) (d : Z) (x : nat) : Z :=
  if (u =? v)%nat then 0 else ends_at u v x * (if S x then - Z.abs d else Z.abs d).

Definition translate (move : nat -> Z) (noise : terms) : terms :=
  map (fun '(x, z) => (x, z + move x)) noise.

Lemma translate_free move noise : map fst (translate move noise) = map fst noise.
Proof. unfold translate. rewrite map_map. apply map_ext. now intros []. Qed.

Lemma shift_length S u v d free :
  sum (fun x => Z.abs (push S u v d x)) free = Z.abs d * free_ends free u v.
Proof.
  unfold push, free_ends. destruct (u =? v)%nat; [rewrite sum_zero; lia|].
  rewrite <- sum_scale. apply sum_ext. intros x _. unfold ends_at, one_if.
  destruct (u =? x)%nat, (v =? x)%nat, (S x); lia.
Qed.

Lemma cost_translate g move noise S :
  cost g (translate move noise) S
  = cost g noise S + sum (fun x => move x * one_if (S x)) (map fst noise).
Proof.
  unfold cost, translate. rewrite !sum_map, <- Z.add_assoc, <- sum_add. f_equal.
  apply sum_ext. intros [x z] _. simpl. lia.
Qed.

(** Two feasible sides can disagree only on a free vertex. *)
Lemma disagreement sources free S T u : feasible sources free S -> feasible sources free T ->
  one_if (xorb (S u) (T u)) <= sum (fun x => one_if (u =? x)%nat * one_if (xorb (S x) (T x))) free.
Proof.
  intros HS HT. set (f := fun x => _ * _).
  assert (H : forall x, In x free -> 0 <= f x).
  { intros x _. unfold f. now destruct (u =? x)%nat, (xorb (S x) (T x)). }
  destruct (in_dec Nat.eq_dec u free) as [Hu | Hu].
  - etransitivity; [|exact (sum_member f free u H Hu)].
    unfold f. rewrite Nat.eqb_refl. now destruct (xorb _ _).
  - replace (T u) with (S u); [rewrite xorb_nilpotent; now apply sum_nonneg|].
    apply eq_true_iff_eq. specialize (HS u). specialize (HT u). tauto.
Qed.

(** After the change and the shift, no rival has gained on [S]. *)
Lemma no_rival_gains g g' u v d sources noise S T : differ g g' u v d ->
  feasible sources (map fst noise) S -> feasible sources (map fst noise) T ->
  let noise' := translate (push S u v d) noise in
  cost g noise T - cost g noise S <= cost g' noise' T - cost g' noise' S.
Proof.
  intros D HS HT. simpl. rewrite !cost_translate. unfold cost. rewrite !D.
  set (free := map fst noise) in *. unfold push.
  destruct (Nat.eqb_spec u v) as [-> | _].
  { rewrite !crosses_itself. simpl. lia. }
  pose proof (disagreement _ _ _ _ u HS HT) as Hu. pose proof (disagreement _ _ _ _ v HS HT) as Hv.
  set (paid := fun U : side =>
    sum (fun x => ends_at u v x * (if S x then - Z.abs d else Z.abs d) * one_if (U x)) free).
  set (a := sum _ free) in Hu. set (b := sum _ free) in Hv.
  assert (E : paid T = paid S + Z.abs d * (a + b)).
  { unfold paid, a, b. rewrite <- sum_add, <- sum_scale, <- sum_add. apply sum_ext. intros x _.
    unfold ends_at. destruct (S x), (T x); cbn [xorb one_if]; lia. }
  assert (d * (crosses S u v - crosses T u v) <= Z.abs d * (a + b)).
  { unfold crosses. clearbody a b. clear - Hu Hv.
    destruct (S u), (S v), (T u), (T v); simpl in *; nia. }
  unfold paid in E. lia.
Qed.

Theorem shift_lemma g g' u v d sources noise S : differ g g' u v d ->
  is_smallest g sources noise S -> is_smallest g' sources (translate (push S u v d) noise) S.
Proof.
  intros D [[FS HS] below].
  pose proof (fun T => no_rival_gains g g' u v d sources noise S T D FS) as gain. simpl in gain.
  unfold is_smallest, is_minimum. rewrite translate_free. split; [split; [assumption|]|].
  - intros T FT. specialize (gain T FT). specialize (HS T FT). lia.
  - intros T [FT HT]. apply below. split; [assumption|]. intros U FU.
    specialize (gain T FT). specialize (HT S FS). specialize (HS U FU). lia.
Qed.
