(** The pieces joined: any program of reshapings and measurements, under the ledger, is ε-DP. *)

From Coq Require Import QArith Qreals Reals Lra.
From Dpgh Require Import Measurements Ledger Laws.
Local Open Scope Z_scope.

Inductive answer := Numbers (values : list Z) | Side (joining : list nat) | Choice (index : nat).

Definition mechanism_law (b : R) (g : graph) (m : mechanism) (a : answer) : R :=
  match m, a with
  | NoisyReadings rows, Numbers values => laplace_law b (map (read g) rows) values
  | NoisyGaps gaps, Numbers values => laplace_law b (map (gap_in g) gaps) values
  | NoisySide sources free, Side joining => cut_law b g sources free joining
  | ChooseLightest last cost, Choice i => choice_law b last (fun j => lightest_in g (cost j)) i
  | ChooseGap last cost, Choice i => choice_law b last (fun j => gap_in g (cost j)) i
  | _, _ => 0%R
  end.

Lemma mechanism_law_nonnegative b g m a : (0 < b)%R -> (0 <= mechanism_law b g m a)%R.
Proof.
  intros Hb. destruct m, a; simpl; try lra;
    now (apply laplace_is_a_law || apply chance_nonnegative || apply choice_is_a_law).
Qed.

Lemma each_mechanism_has_a_law b g m : (0 < b)%R -> nonnegative g -> is_law (mechanism_law b g m).
Proof.
  intros Hb Hg.
  destruct m;
    [ eapply (renamed_law Numbers); [apply (laplace_is_a_law b Hb) | ..]
    | eapply (renamed_law Numbers); [apply (laplace_is_a_law b Hb) | ..]
    | eapply (renamed_law Side); [apply (cut_is_a_law b Hb g sources free Hg) | ..]
    | eapply (renamed_law Choice); [apply (choice_is_a_law b) | ..] .. ];
    solve [reflexivity | now intros ? ? [=] | intros []; eauto].
Qed.

Lemma each_mechanism_is_within_its_sensitivity b g g' places d m a :
  (0 < b)%R -> moved g g' places d ->
  exists c, c <= Z.abs d * over places (sensitivity m) /\
            (mechanism_law b g m a <= growth b c * mechanism_law b g' m a)%R.
Proof.
  intros Hb H. pose proof (cuts_move_one_way places (fun _ => true)) as sign.
  unfold sensitivity. destruct m, a; simpl mechanism_law; rewrite ?over_scale;
    try (eexists; split; [reflexivity | lra]); eexists; split.
  2, 4: now apply laplace_mechanism.
  - now apply linear_readings_move.
  - now apply gaps_move.
  - apply (that_shift_is_short (side_of (joining ++ sources))).
  - apply noisy_cut_mechanism; [assumption|].
    intros S noise. now apply noisy_cut_is_undone_by_a_shift.
  - shelve.
  - apply exponential_mechanism; [assumption|]. intros i. apply the_lightest_moves_one_way, H.
  - shelve.
  - apply exponential_mechanism; [assumption|]. intros i. apply Z.abs_le, a_gap_moves, H.
  Unshelve. all: nia.
Qed.

(** A measurement, after some reshapings that leave so many vertices. The scale is in grid steps. *)
Record query := {
  steps : list reshaping; vertices : nat; what : measurement; scale : positive * positive
}.

Definition in_steps (q : query) : Q := Zpos (fst (scale q)) # snd (scale q).

Lemma scale_positive q : (0 < Q2R (in_steps q))%R.
Proof. rewrite <- RMicromega.Q2R_0. now apply Qlt_Rlt. Qed.

Definition law (input : graph) (q : query) : answer -> R :=
  mechanism_law (Q2R (in_steps q)) (fold_left reshape (steps q) input)
    (mechanism_of (vertices q) (what q)).

Theorem each_law_sums_to_one g q : nonnegative g -> is_law (law g q).
Proof.
  intros H. apply each_mechanism_has_a_law; [apply scale_positive|].
  revert g H. induction (steps q); simpl; auto using reshape_nonnegative.
Qed.

Section Kernel.
  Variables (n : nat) (resolution : Z) (epsilon : Q).

  (** The ε that an input pair pays for a query. *)
  Definition paid (q : query) (p : pair) : Q :=
    (resolution * charged (steps q) (vertices q) (what q) (fst p) (snd p) # 2) / in_steps q.

  Definition input_pairs : list pair := list_prod (seq 0 n) (seq 0 n).

  (** The law of all that a program sees, on a graph of n vertices with a budget of ε. *)
  Definition sees (g : graph) : program -> list reply -> R :=
    transcript_law input_pairs paid epsilon (law g) empty.

  Theorem each_program_sums_to_one g run :
    nonnegative g -> is_law (sees g run) /\ chance (sees g run) (fun _ => True) = 1%R.
  Proof.
    intros H. assert (is_law (sees g run)); [|auto using something_happens].
    apply transcripts_have_a_law. intros q. now apply each_law_sums_to_one.
  Qed.

  Theorem each_measurement_is_within_its_charge g g' u v d q a :
    moved g g' [(u, v)] d -> Z.abs d <= resolution ->
    (law g q a <= exp (Q2R (paid q (u, v))) * law g' q a)%R.
  Proof.
    intros H%(reshaping_carries_the_change (steps q)) near. pose proof (scale_positive q) as Hb.
    destruct (each_mechanism_is_within_its_sensitivity _ _ _ _ _
                (mechanism_of (vertices q) (what q)) a Hb H) as (c & small & ratio).
    apply Rle_trans with (1 := ratio), Rmult_le_compat_r; [now apply mechanism_law_nonnegative|].
    apply exp_monotone. unfold paid. rewrite Q2R_div by easy.
    apply Rmult_le_compat_r; [now apply Rlt_le, Rinv_0_lt_compat|]. cbn [fst snd].
    pose proof (charges_cover (steps q) (vertices q) (what q) u v) as cover.
    assert (0 <= charged (steps q) (vertices q) (what q) u v)
      by (apply sum_nonneg; intros; apply price_within_loads).
    assert (L : 2 * c <= resolution * charged (steps q) (vertices q) (what q) u v) by nia.
    apply IZR_le in L. rewrite mult_IZR in L. unfold Q2R. simpl. lra.
  Qed.

  Theorem the_kernel_is_private g g' u v d run event :
    (u < n /\ v < n)%nat -> moved g g' [(u, v)] d -> Z.abs d <= resolution -> (0 <= epsilon)%Q ->
    (chance (sees g run) event <= exp (Q2R epsilon) * chance (sees g' run) event)%R.
  Proof.
    intros inside H near. apply every_program_is_private with (u, v).
    - apply in_prod; apply in_seq; lia.
    - intros q a. split; [apply mechanism_law_nonnegative, scale_positive|].
      now apply each_measurement_is_within_its_charge with d.
  Qed.
End Kernel.
