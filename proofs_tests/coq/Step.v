(** Algorithm 2, as in paper/step.py: whichever level it returns is a step that the recursion can
    use, if the noise is within its bounds. *)

From Dpgh Require Export Isolating Subproblems.

Section Level.
  Variables (n : nat) (g : graph) (terminals : list nat) (s : nat) (sample : list nat).
  Variables (penalty : N) (cut : nat -> graph -> list nat -> list nat -> side).

  (** ŵ(Ŝ_v) and λ̂(s, v), by the place of v in the source and the sample. *)
  Variables (noisy_weight noisy_value : nat -> Z) (allowance : Z).

  Notation R := (s :: sample).
  Notation sides := (found n g R terminals penalty cut).

  (** Lines 5 to 7. *)
  Definition accepted : list nat :=
    filter (fun r => (noisy_weight r <=? noisy_value r + allowance)
                     && (10 * active_in terminals (sides r) <=? 9 * Z.of_nat (length terminals)))
      (seq 1 (length sample)).

  Definition level : step :=
    let good := accepted in let home := region g R cut in
    {| source := s;
       chosen := map (terminal R) good;
       covered := meet (last_cut n g R terminals penalty cut) (fun u => side_of good (home u));
       label := fun u => terminal R (home u) |}.

  Theorem a_level_gives_a_near_step errors gamma_iso gamma_values error :
    nonnegative g -> incl R terminals -> each_cut_is_near n g R terminals penalty cut errors ->
    (forall r, In r accepted -> weight g (sides r) <= noisy_weight r + gamma_iso) ->
    (forall r, In r accepted -> connected g (noisy_value r - gamma_values) (terminal R r) s) ->
    slack R errors + Z.of_N penalty * Z.of_nat (length terminals) <= error ->
    allowance + gamma_iso + gamma_values <= error ->
    near_step g terminals error level.
  Proof.
    intros sign within near weights values isolating_error step_error.
    pose proof (region_of_terminal _ _ _ _ _ _ _ near) as home.
    pose proof (found_isolates _ _ _ _ _ _ _ near) as isolated.
    assert (place : forall r, In r accepted -> (0 < r < length R)%nat).
    { intros r [H%in_seq _]%filter_In. simpl. lia. }
    assert (one_to_one : forall r j, In r accepted -> In j accepted ->
              terminal R r = terminal R j -> r = j).
    { intros r j Hr%place Hj%place E. rewrite <- (home r), <- (home j) by easy. now rewrite E. }
    assert (E : forall r, In r accepted -> same (side_at level (terminal R r)) (sides r)).
    { intros r Hr u. apply eq_true_iff_eq. unfold side_at, found. rewrite !part_spec.
      cbn [level covered label]. unfold meet. rewrite andb_true_iff, side_of_spec.
      split; [intros [[] ?] | intros [? ->]]; auto. }
    split; cbn [level source chosen].
    - apply filter_In. split; [auto with datatypes|]. apply negb_true_iff, not_true_is_false.
      intros [_ H%side_of_spec%place]%andb_prop. rewrite (home O (Nat.lt_0_succ _) : _ s = _) in H.
      lia.
    - assert (once : NoDup accepted) by apply NoDup_filter, seq_NoDup. clear - once one_to_one.
      induction once as [|r l fresh _ IH]; constructor; [|auto with datatypes].
      intros (j & Same & Hj)%in_map_iff. apply one_to_one in Same as ->; auto with datatypes.
    - intros u [_ H%side_of_spec]%andb_prop. exact (in_map _ _ _ H).
    - intros v (r & <- & Hr)%in_map_iff. pose proof (proj2 (place r Hr)).
      apply filter_In. split; [now apply within, nth_In|].
      now rewrite (E r Hr), (proj1 (isolated r)), Nat.eqb_refl.
    - intros v (r & <- & Hr)%in_map_iff. rewrite (weight_same _ _ _ (E r Hr)).
      apply (connected_less _ _ _ _ _ (values r Hr)). specialize (weights r Hr).
      apply filter_In in Hr as [_ [L _]%andb_prop]. lia.
    - (* Compare with the family that shrinks the accepted sides, and keeps the others. *)
      intros K holds. set (rival r := if side_of accepted r then meet (sides r) K else sides r).
      destruct (isolating_cuts_lemma _ _ _ _ _ _ _ sign near rival) as [_ L].
      { intros r _. unfold rival. destruct (side_of accepted r) eqn:Hr; [|apply isolated].
        split; [|intros v [? _]%andb_prop; now apply (isolated r)].
        intros j Hj. unfold meet. rewrite (proj1 (isolated r) j Hj).
        destruct (Nat.eqb_spec j r) as [-> |]; [now apply holds, in_map, side_of_spec | easy]. }
      set (saved r := weight g (sides r) - weight g (rival r)).
      assert (S : sum saved (seq 0 (length R)) = sum saved accepted).
      { assert (zero : forall r, ~ In r accepted -> saved r = 0).
        { intros r H. unfold saved, rival. rewrite <- side_of_spec in H.
          destruct (side_of accepted r); [easy | lia]. }
        cbn [length seq sum]. rewrite zero by (intros H%place; lia). symmetry.
        apply sum_filter. intros r H. apply zero. intros [_ ?]%filter_In. congruence. }
      unfold saved in S. rewrite !sum_sub in S. rewrite !sum_map.
      rewrite (sum_ext _ (fun r => weight g (sides r))) by (intros; now apply weight_same, E).
      rewrite (sum_ext (fun r => weight g (meet _ K)) (fun r => weight g (rival r))); [lia|].
      intros r Hr. apply weight_same. intros u. unfold rival, meet.
      now rewrite (proj2 (side_of_spec _ _) Hr), (E r Hr).
  Qed.
End Level.
