(** The three laws that the kernel draws from: each sums to 1, and changes little with its input.

    These are the ideal laws. That the samplers follow them is checked elsewhere, not proved. *)

From Coq Require Import Reals Lra FinFun.
From Dpgh Require Import Shift Ledger.
Local Open Scope R_scope.

(** The integers from -m to m. *)
Fixpoint range (m : nat) : list Z :=
  match m with O => [0%Z] | S k => Z.of_nat m :: (- Z.of_nat m)%Z :: range k end.

Lemma in_range m x : In x (range m) <-> (Z.abs x <= Z.of_nat m)%Z.
Proof. induction m as [|m IH]; cbn [range In]; rewrite ?IH; lia. Qed.

Lemma range_distinct m : NoDup (range m).
Proof. induction m; cbn [range]; repeat constructor; cbn [In]; rewrite ?in_range; auto; lia. Qed.

Section Laws.
  Variable scale : R.
  Hypothesis scale_positive : 0 < scale.

  Definition decay (k : Z) : R := exp (- IZR k / scale).
  Definition growth (k : Z) : R := exp (IZR k / scale).

  Lemma decay_positive k : 0 < decay k.
  Proof. apply exp_pos. Qed.

  Lemma decay_power m : decay (Z.of_nat m) = decay 1 ^ m.
  Proof.
    unfold decay. rewrite <- INR_IZR_INZ. induction m as [|m IH].
    - simpl. rewrite <- exp_0. f_equal. lra.
    - rewrite S_INR. simpl. rewrite <- IH, <- exp_plus. f_equal. lra.
  Qed.

  Lemma growth_add j k : growth (j + k) = growth j * growth k.
  Proof. unfold growth. rewrite <- exp_plus, plus_IZR. f_equal. lra. Qed.

  Lemma growth_zero : growth 0 = 1.
  Proof. rewrite <- exp_0. unfold growth. f_equal. lra. Qed.

  Lemma growth_le j k : (j <= k)%Z -> growth j <= growth k.
  Proof.
    intros H%IZR_le. apply exp_monotone. pose proof (Rinv_0_lt_compat _ scale_positive). nra.
  Qed.

  Lemma decay_le j k c : (k <= j + c)%Z -> decay j <= growth c * decay k.
  Proof.
    intros H%IZR_le. rewrite plus_IZR in H. unfold decay, growth. rewrite <- exp_plus.
    apply exp_monotone. pose proof (Rinv_0_lt_compat _ scale_positive). unfold Rdiv. nra.
  Qed.

  (** * Discrete Laplace noise *)

  Let q := decay 1.
  Definition mass (x : Z) : R := (1 - q) / (1 + q) * decay (Z.abs x).

  Lemma q_is_a_fraction : 0 < q < 1.
  Proof.
    split; [apply decay_positive|]. rewrite <- exp_0. apply exp_increasing.
    pose proof (Rinv_0_lt_compat _ scale_positive). lra.
  Qed.

  Lemma mass_ratio x y : 0 <= mass x <= growth (Z.abs (y - x)) * mass y.
  Proof.
    pose proof q_is_a_fraction. assert (0 < (1 - q) / (1 + q)) by (apply Rdiv_lt_0_compat; lra).
    pose proof (decay_positive (Z.abs x)).
    assert (decay (Z.abs x) <= growth (Z.abs (y - x)) * decay (Z.abs y)) by (apply decay_le; lia).
    unfold mass. nra.
  Qed.

  Lemma mass_within m : (1 + q) * (1 - total mass (range m)) = 2 * q * q ^ m.
  Proof.
    pose proof q_is_a_fraction. induction m as [|m IH]; cbn [range total].
    - unfold mass. change (Z.abs 0) with (Z.of_nat 0). rewrite decay_power. simpl. field. lra.
    - replace (2 * q * q ^ S m) with (2 * q * q ^ m - 2 * (1 - q) * q ^ S m) by (simpl; lra).
      rewrite <- IH. unfold mass at 1 2. rewrite Z.abs_opp, Z.abs_eq, decay_power by lia.
      fold q. field. lra.
  Qed.

  Lemma mass_is_a_law : is_law mass.
  Proof.
    pose proof q_is_a_fraction as Q. pose proof (fun x => proj1 (mass_ratio x x)) as sign.
    split; [assumption | |].
    - intros l distinct. set (m := Z.to_nat (sum Z.abs l)).
      apply Rle_trans with (total mass (range m)).
      + apply total_subset; auto. intros x H. right. apply in_range.
        pose proof (sum_member Z.abs l x (fun b _ => Z.abs_nonneg b) H). lia.
      + pose proof (mass_within m). pose proof (pow_lt q m (proj1 Q)). nra.
    - intros e He. destruct (pow_lt_1_zero q) with (y := e / 2) as [m small];
        [rewrite Rabs_right; lra | lra |].
      exists (range m). split; [apply range_distinct|].
      specialize (small m (le_n m)). apply Rabs_def2 in small as [small _].
      pose proof (mass_within m). nra.
  Qed.

  (** Independent noise on each of some values. *)
  Fixpoint laplace_law (values answer : list Z) : R :=
    match values, answer with
    | [], [] => 1
    | x :: values, y :: answer => mass (y - x) * laplace_law values answer
    | _, _ => 0
    end.

  Lemma laplace_is_a_law values : is_law (laplace_law values).
  Proof.
    induction values as [|x values IH]; [apply certain_law with []; [|intros []]; auto|].
    apply (law_of_lists (fun y => mass (y - x)) (fun _ => laplace_law values)); auto.
    apply (renamed_law (Z.add x) _ _ mass_is_a_law).
    - intros a b. lia.
    - intros a. f_equal. lia.
    - intros y. right. exists (y - x)%Z. lia.
  Qed.

  Lemma product_ratio a a' b b' j k : 0 <= a <= growth j * a' -> 0 <= b <= growth k * b' ->
    a * b <= growth (j + k) * (a' * b').
  Proof.
    intros [] []. rewrite growth_add. eapply Rle_trans; [apply Rmult_le_compat; eauto | lra].
  Qed.

  Lemma laplace_mechanism {A} (items : list A) value value' answer :
    laplace_law (map value items) answer
    <= growth (sum (fun a => Z.abs (value' a - value a)) items)
       * laplace_law (map value' items) answer.
  Proof.
    revert answer. induction items as [|a items IH]; intros [|y answer]; simpl;
      rewrite ?growth_zero; try lra.
    apply product_ratio; [|split; [apply laplace_is_a_law | apply IH]].
    replace (Z.abs _) with (Z.abs (y - value' a - (y - value a))) by lia. apply mass_ratio.
  Qed.

  (** * The noisy cut *)

  (** The noise on the free vertices, in order. A list of another length has no chance. *)
  Definition noise_law (free : list nat) : list Z -> R := laplace_law (map (fun _ => 0%Z) free).

  (** The answer lists the free vertices that join the sources, in order. *)
  Definition gives g sources free (joining : list nat) (xs : list Z) :=
    let S := side_of (joining ++ sources) in
    is_smallest g sources (combine free xs) S /\ filter S free = joining.

  Definition cut_law g sources free joining : R :=
    chance (noise_law free) (gives g sources free joining).

  Lemma cut_is_a_law g sources free : nonnegative g -> is_law (cut_law g sources free).
  Proof.
    intros sign. apply law_of_answers; [apply laplace_is_a_law | |].
    - intros xs a b [Ha <-] [Hb <-]. apply filter_ext, (smallest_side_is_unique _ _ _ _ _ Ha Hb).
    - intros xs. pose proof (smallest_side_is_smallest g sources (combine free xs) sign) as small.
      set (S := smallest_side _ _ _) in small. exists (filter S free).
      assert (E : same (side_of (filter S free ++ sources)) S).
      { intros v. apply eq_true_iff_eq. rewrite side_of_spec, in_app_iff, filter_In.
        enough (In v (map fst (combine free xs)) -> In v free)
          by (pose proof (proj1 (proj1 small) v); tauto).
        now intros ([u x] & <- & H%in_combine_l)%in_map_iff. }
      split; [now apply (smallest_same _ _ _ S) | now apply filter_ext].
  Qed.

  Fixpoint shifted (move : nat -> Z) (free : list nat) (xs : list Z) : list Z :=
    match free, xs with
    | v :: free, x :: xs => (x + move v)%Z :: shifted move free xs
    | _, _ => xs
    end.

  Lemma noisy_cut_mechanism g g' sources free joining move :
    (let S := side_of (joining ++ sources) in forall noise,
       is_smallest g sources noise S -> is_smallest g' sources (translate move noise) S) ->
    cut_law g sources free joining
    <= growth (sum (fun v => Z.abs (move v)) free) * cut_law g' sources free joining.
  Proof.
    intros shifts. unfold cut_law.
    apply chance_ratio with (shifted move free).
    - rewrite <- growth_zero. apply growth_le, sum_nonneg. lia.
    - clear. induction free as [|v free IH]; intros [|x xs] [|y ys]; try easy.
      intros [= E ->%IH]. f_equal. lia.
    - intros xs [small%shifts listed]. split; [split; [|assumption]|].
      + replace (combine _ _) with (translate move (combine free xs)); [assumption|]. clear.
        revert xs. induction free; intros [|x xs]; simpl; f_equal; auto.
      + clear - scale_positive. unfold noise_law. revert xs.
        induction free as [|v free IH]; intros [|x xs]; simpl; rewrite ?growth_zero; try lra.
        apply product_ratio; [|split; [apply laplace_is_a_law | apply IH]].
        replace (Z.abs _) with (Z.abs (x + move v - 0 - (x - 0))) by lia. apply mass_ratio.
  Qed.

  (** * The exponential mechanism, on the numbers 0..last *)

  Definition weights (last : nat) (cost : nat -> Z) : R :=
    total (fun i => decay (cost i)) (seq 0 (S last)).

  Definition choice_law (last : nat) (cost : nat -> Z) (index : nat) : R :=
    if (index <=? last)%nat then decay (cost index) / weights last cost else 0.

  Lemma weights_positive last cost : 0 < weights last cost.
  Proof.
    unfold weights. generalize 0%nat. induction last as [|last IH]; intros i;
      pose proof (decay_positive (cost i)); [|specialize (IH (S i))]; simpl in *; lra.
  Qed.

  Lemma choice_is_a_law last cost : is_law (choice_law last cost).
  Proof.
    pose proof (weights_positive last cost) as P. unfold choice_law.
    apply finite_law with (seq 0 (S last)); [| apply seq_NoDup | |].
    - intros i. destruct (_ <=? _)%nat; [|lra].
      apply Rlt_le, Rdiv_lt_0_compat; [apply exp_pos | easy].
    - rewrite <- (Rinv_l (weights last cost)) by lra. unfold weights at 3.
      assert (H : forall i, In i (seq 0 (S last)) -> (i <=? last)%nat = true)
        by (intros i ?%in_seq; apply Nat.leb_le; lia).
      induction (seq 0 (S last)) as [|i l IH]; simpl; [lra|].
      rewrite H, IH by auto with datatypes. lra.
    - intros i. rewrite in_seq. destruct (Nat.leb_spec i last); [right; lia | now left].
  Qed.

  Lemma exponential_mechanism last cost cost' low high index :
    (forall i, low <= cost' i - cost i <= high)%Z ->
    choice_law last cost index <= growth (high - low) * choice_law last cost' index.
  Proof.
    intros H. unfold choice_law. destruct (_ <=? _)%nat; [|lra].
    pose proof (weights_positive last cost) as P. pose proof (weights_positive last cost') as P'.
    assert (top : decay (cost index) <= growth high * decay (cost' index)).
    { apply decay_le. specialize (H index). lia. }
    assert (bottom : weights last cost' <= growth (- low) * weights last cost).
    { apply total_le. intros i _. apply decay_le. specialize (H i). lia. }
    set (t := weights last cost) in *. set (t' := weights last cost') in *.
    unfold Z.sub. rewrite growth_add. apply (Rmult_le_reg_r (t * t')); [nra|].
    replace (decay (cost index) / t * (t * t')) with (decay (cost index) * t') by (field; lra).
    eapply Rle_trans; [apply Rmult_le_compat; eauto; [apply Rlt_le, exp_pos | lra]|].
    right. field. lra.
  Qed.
End Laws.
