(* The rest of the file need not be read: the kernel checks it, and it cannot change what the claims above mean.
   It multiplies both sides of a claim out, as polynomials in the variables and in the values of the functions. *)
Require Import QArith Qreals Lra.
Open Scope R_scope.

Module Checker.

(* Formulas, and the numbers and matrices that they stand for. A slot is an argument of a function. *)

Inductive expr :=
  | Const (q : Q) | Var (k : nat) | Slot (k : nat) | Add (a b : expr) | Mul (a b : expr) | Neg (a : expr)
  | Inv (a : expr) | Pow (a : expr) (n : nat) | Call (k : nat) (args : list expr).
Definition Int (z : Z) := Const (z # 1).
Definition Frac (z : Z) (d : positive) := Const (z # d).
Inductive formula :=
  | Rows (rows : list (list expr)) | Sparse (n : nat) (rows : list (list (nat * expr))) | Column (v : list expr)
  | Plus (A B : formula) | Times (A B : formula) | Transpose (A : formula)
  | Each (f : expr) (A : formula) | Whole (F : list expr) (A : formula).
Inductive parity := Odd | Even | Neither.

Lemma expr_induction (P : expr -> Prop) :
  (forall e, match e with
             | Add a b | Mul a b => P a /\ P b | Neg a | Inv a | Pow a _ => P a | Call _ args => Forall P args
             | _ => True end -> P e) -> forall e, P e.
Proof. intro H. fix IH 1. intro e. apply H. destruct e; auto. induction args; constructor; auto. Qed.

Fixpoint lawful (parities : list parity) (functions : list (list R -> R)) : Prop :=
  match parities, functions with
  | p :: parities, f :: functions =>
      match p with
      | Odd => forall u, f (map Ropp u) = - f u | Even => forall u, f (map Ropp u) = f u | Neither => True
      end /\ lawful parities functions
  | [], _ => True
  | _, [] => False
  end.

Section Meaning.
Variables (variables : list R) (functions : list (list R -> R)) (parities : list parity).
Hypothesis laws : lawful parities functions.

Definition function k := nth k functions (fun _ => 0).
Definition number (q : Q) := match Qden q with 1%positive => IZR (Qnum q) | _ => Q2R q end.
Fixpoint eval (s : list R) (e : expr) : R :=
  match e with
  | Const q => number q | Var k => variables.[k] | Slot k => s.[k]
  | Add a b => eval s a + eval s b | Mul a b => eval s a * eval s b | Neg a => - eval s a
  | Inv a => / eval s a | Pow a n => eval s a ^ n | Call k args => function k (map (eval s) args)
  end.
Fixpoint value (s : list R) (A : formula) : matrix :=
  match A with
  | Rows rows => map (map (eval s)) rows
  | Sparse n rows => sparse n (map (map (fun entry => (fst entry, eval s (snd entry)))) rows)
  | Column v => column (map (eval s) v)
  | Plus A B => value s A +m value s B | Times A B => value s A *m value s B | Transpose A => (value s A)^T
  | Each f A => each (fun u => eval [u] f) (value s A)
  | Whole F A => whole (fun u => map (eval u) F) (value s A)
  end.

Lemma number_ok q : number q = Q2R q.
Proof. destruct q as [n []]; try reflexivity. unfold number, Q2R; simpl; field. Qed.

Lemma parity_ok k u :
  match nth k parities Neither with
  | Odd => function k (map Ropp u) = - function k u | Even => function k (map Ropp u) = function k u | Neither => True
  end.
Proof.
  unfold function. revert k laws. generalize functions.
  induction parities as [|p ps IH]; intros [|f fs] [|k]; simpl; try tauto; intros [H L].
  - destruct p; auto.
  - apply IH, L.
Qed.

Fixpoint subst (s : list expr) (e : expr) : expr :=
  match e with
  | Slot k => nth k s (Int 0) | Add a b => Add (subst s a) (subst s b) | Mul a b => Mul (subst s a) (subst s b)
  | Neg a => Neg (subst s a) | Inv a => Inv (subst s a) | Pow a n => Pow (subst s a) n
  | Call k args => Call k (map (subst s) args) | _ => e
  end.

Lemma subst_ok s args e : eval s (subst args e) = eval (map (eval s) args) e.
Proof.
  induction e as [[] H] using expr_induction; simpl; try (intuition congruence).
  - symmetry. apply (map_nth (eval s) args (Int 0)).
  - rewrite map_map. f_equal. apply map_ext_Forall, H.
Qed.

(* An order on formulas. *)

Notation "c ;; d" := (match c with Eq => d | Lt => Lt | Gt => Gt end) (at level 60).
Definition lex {T} (compare : T -> T -> comparison) := fix lex v w :=
  match v, w with [], [] => Eq | [], _ => Lt | _, [] => Gt | a :: v, b :: w => compare a b ;; lex v w end.
Definition rank e : nat :=
  match e with
  | Const _ => 0 | Var _ => 1 | Slot _ => 2 | Add _ _ => 3 | Mul _ _ => 4 | Neg _ => 5 | Inv _ => 6 | Pow _ _ => 7
  | Call _ _ => 8
  end.
Fixpoint order (e e' : expr) : comparison :=
  match e, e' with
  | Const (n # d), Const (n' # d') => Z.compare n n' ;; Pos.compare d d'
  | Var k, Var k' | Slot k, Slot k' => Nat.compare k k'
  | Add a b, Add a' b' | Mul a b, Mul a' b' => order a a' ;; order b b'
  | Neg a, Neg a' | Inv a, Inv a' => order a a'
  | Pow a n, Pow a' n' => order a a' ;; Nat.compare n n'
  | Call k v, Call k' v' => Nat.compare k k' ;; lex order v v'
  | _, _ => if (rank e <? rank e')%nat then Lt else Gt
  end.

Lemma both_eq c d : c ;; d = Eq -> c = Eq /\ d = Eq.
Proof. destruct c; auto; discriminate. Qed.

Lemma lex_ok v : Forall (fun a => forall b, order a b = Eq -> a = b) v -> forall w, lex order v w = Eq -> v = w.
Proof. induction 1; intros [] E; try easy. apply both_eq in E as []. f_equal; auto. Qed.

Lemma order_ok e : forall e', order e e' = Eq -> e = e'.
Proof.
  induction e as [[[]| | | | | | | |] H] using expr_induction; intros [[]| | | | | | | |] E; try discriminate E;
    simpl in E; try apply both_eq in E as []; f_equal; try apply Nat.compare_eq; try apply lex_ok; try apply H; auto.
  f_equal; [apply Z.compare_eq | apply Pos.compare_eq]; assumption.
Qed.

(* Polynomials: the factors of a monomial fall in that order, and the monomials rise. *)

Definition poly := list (list expr * Q).
Definition monomial := fold_right Mul (Int 1).
Definition written : poly -> expr := fold_right (fun t => Add (Mul (Const (snd t)) (monomial (fst t)))) (Int 0).
Definition term m c (p : poly) : poly := if Qeq_bool c 0 then p else (m, Qred c) :: p.
Definition atom e : poly := [([e], 1%Q)].
Fixpoint add (p : poly) : poly -> poly := fix add_p q :=
  match p, q with
  | [], _ => q
  | _, [] => p
  | (m, c) :: p', (n, d) :: q' =>
      match lex order m n with
      | Eq => term m (c + d) (add p' q') | Lt => (m, c) :: add p' q | Gt => (n, d) :: add_p q'
      end
  end.
Fixpoint insert a m :=
  match m with b :: m' => match order a b with Lt => b :: insert a m' | _ => a :: m end | [] => [a] end.
Definition scale m c : poly -> poly := map (fun t => (fold_right insert (fst t) m, Qred (c * snd t))).
Definition mul (p q : poly) : poly := fold_right (fun t => add (scale (fst t) (snd t) q)) [] p.
Definition neg := scale [] (-1).
Definition inverse (p : poly) : poly :=
  match p with
  | [([], c)] => if Qeq_bool c 0 then atom (Inv (written p)) else term [] (/ c) []
  | _ => atom (Inv (written p))
  end.
Definition call k (args : list poly) : poly :=
  let at_ args := atom (Call k (map written args)) in
  match nth k parities Neither, concat args with
  | Odd, [] => []
  | Odd, (_, Zneg _ # _) :: _ => neg (at_ (map neg args))
  | Even, (_, Zneg _ # _) :: _ => at_ (map neg args)
  | _, _ => at_ args
  end.
Definition norm (tidy : poly -> poly) := fix norm e : poly :=
  match e with
  | Const q => term [] q []
  | Var _ | Slot _ => atom e
  | Add a b => add (norm a) (norm b)
  | Mul a b => match norm a with [] => [] | p => mul p (norm b) end
  | Neg a => neg (norm a)
  | Inv a => inverse (norm a)
  | Pow a n => Nat.iter n (mul (norm a)) [([], 1%Q)]
  | Call k args => call k (map (fun a => tidy (norm a)) args)
  end.
Definition normal := norm (fun p => p).

(* Whether a polynomial is zero once the divisors are cleared, and arguments that are then equal are merged. *)

Fixpoint without a m : option (list expr) :=
  match m with
  | [] => None
  | b :: m => match order a b with Eq => Some m | _ => option_map (cons b) (without a m) end
  end.
Fixpoint divide a (p : poly) : poly * poly :=
  match p with
  | [] => ([], [])
  | (m, c) :: p =>
      let (q, r) := divide a p in match without a m with Some n => ((n, c) :: q, r) | None => (q, (m, c) :: r) end
  end.
Fixpoint cleared fuel d p : poly :=
  match fuel, divide (Inv (written d)) p with
  | S fuel, ((_ :: _) as q, r) => cleared fuel d (add q (mul d r))
  | _, _ => p
  end.
Fixpoint is_zero (divisors : list poly) (p : poly) :=
  match p, divisors with
  | [], _ => true
  | _, [] => false
  | _, d :: divisors => is_zero divisors (cleared (list_max (map (fun t => length (fst t)) p)) d p)
  end.
Fixpoint merged divisors (seen : list poly) p :=
  match seen with
  | [] => p
  | q :: seen =>
      if is_zero divisors (add p (neg q)) then q
      else if is_zero divisors (add p q) then neg q else merged divisors seen p
  end.
Fixpoint arguments e : list expr :=
  match e with
  | Add a b | Mul a b => arguments a ++ arguments b | Neg a | Inv a | Pow a _ => arguments a
  | Call _ args => flat_map arguments args ++ args | _ => []
  end.
Definition vanishes divisors e :=
  let p := normal e in
  if is_zero divisors p then true else
  let seen := fold_left (fun seen a => seen ++ [norm (merged divisors seen) a]) (arguments (written p)) [[]] in
  is_zero divisors (norm (merged divisors seen) (written p)).
Definition is_nonzero e := match normal e with [([], c)] => negb (Qeq_bool c 0) | _ => false end.

Section Polynomials.
Variable s : list R.
Definition val p := eval s (written p).
Definition mon m := eval s (monomial m).

Lemma val_nil : val [] = 0. Proof. reflexivity. Qed.
Lemma val_cons m c p : val ((m, c) :: p) = Q2R c * mon m + val p. Proof. rewrite <- number_ok. reflexivity. Qed.
Lemma mon_nil : mon [] = 1. Proof. reflexivity. Qed.
Lemma mon_cons a m : mon (a :: m) = eval s a * mon m. Proof. reflexivity. Qed.
Lemma reduced_ok c : Q2R (Qred c) = Q2R c. Proof. apply Qeq_eqR, Qred_correct. Qed.
Ltac terms := rewrite ?val_cons, ?val_nil, ?mon_cons, ?mon_nil, ?reduced_ok, ?Q2R_plus, ?Q2R_mult.

Lemma atom_ok e : val (atom e) = eval s e.
Proof. unfold atom. terms. lra. Qed.

Lemma term_ok m c p : val (term m c p) = Q2R c * mon m + val p.
Proof.
  unfold term. destruct (Qeq_bool c 0) eqn:E; terms; auto. apply Qeq_bool_eq, Qeq_eqR in E. rewrite E. lra.
Qed.

Lemma add_ok p : forall q, val (add p q) = val p + val q.
Proof.
  induction p as [|[m c] p IHp]; induction q as [|[n d] q IHq]; cbn [add] in *; try (terms; ring).
  destruct (lex order m n) eqn:E.
  - apply lex_ok in E as ->; [|apply Forall_forall; auto using order_ok]. rewrite term_ok, IHp. terms. ring.
  - rewrite val_cons, IHp. terms. ring.
  - rewrite val_cons, IHq. terms. ring.
Qed.

Lemma insert_ok a m : mon (insert a m) = eval s a * mon m.
Proof. induction m as [|b m IH]; cbn [insert]; auto. destruct (order a b); auto. terms. rewrite IH. ring. Qed.

Lemma scale_ok m c p : val (scale m c p) = Q2R c * mon m * val p.
Proof.
  assert (M : forall n, mon (fold_right insert n m) = mon m * mon n).
  { intro n. induction m as [|a m IH]; cbn [fold_right]; rewrite ?insert_ok, ?IH; terms; ring. }
  unfold scale. induction p as [|[n d] p IH]; cbn [map fst snd]; terms; rewrite ?IH, ?M; ring.
Qed.

Lemma mul_ok p q : val (mul p q) = val p * val q.
Proof.
  unfold mul. induction p as [|[m c] p IH]; cbn [fold_right fst snd]; rewrite ?add_ok, ?scale_ok, ?IH; terms; ring.
Qed.

Lemma neg_ok p : val (neg p) = - val p.
Proof. unfold neg. rewrite scale_ok. terms. lra. Qed.

Lemma inverse_ok p : val (inverse p) = / val p.
Proof.
  destruct p as [|[[] c] []]; try apply atom_ok. unfold inverse. destruct (Qeq_bool c 0) eqn:E; [apply atom_ok|].
  rewrite term_ok, Q2R_inv by apply Qeq_bool_neq, E. terms. rewrite !Rmult_1_r, !Rplus_0_r. reflexivity.
Qed.

Lemma call_ok k args : val (call k args) = function k (map val args).
Proof.
  assert (A : forall args, val (atom (Call k (map written args))) = function k (map val args)).
  { intro. rewrite atom_ok. simpl. rewrite map_map. reflexivity. }
  assert (N : map val (map neg args) = map Ropp (map val args)) by (rewrite !map_map; apply map_ext, neg_ok).
  assert (Z : concat args = [] -> map neg args = args).
  { clear. induction args as [|[] args IH]; simpl; intro; try easy. f_equal; auto. }
  pose proof (parity_ok k (map val args)) as P. rewrite <- N in P. unfold call.
  destruct (nth k parities Neither), (concat args) as [|[m [[] d]] p]; rewrite ?neg_ok, ?A; try lra.
  rewrite Z in P by auto. terms. lra.
Qed.

Lemma norm_ok tidy : (forall p, val (tidy p) = val p) -> forall e, val (norm tidy e) = eval s e.
Proof.
  intros T e. induction e as [[] H] using expr_induction; cbn [norm eval]; try apply atom_ok.
  - rewrite term_ok, number_ok. terms. ring.
  - rewrite add_ok. intuition congruence.
  - destruct H as [<- <-]. destruct (norm tidy a); [terms; ring | apply mul_ok].
  - rewrite neg_ok. congruence.
  - rewrite inverse_ok. congruence.
  - induction n as [|n IH]; simpl; [terms; lra | rewrite mul_ok; congruence].
  - rewrite call_ok, map_map. f_equal. apply map_ext_Forall. revert H. apply Forall_impl. intro. now rewrite T.
Qed.

Lemma normal_ok e : val (normal e) = eval s e.
Proof. now apply norm_ok. Qed.

Lemma without_ok a m : forall n, without a m = Some n -> mon m = eval s a * mon n.
Proof.
  induction m as [|b m IH]; simpl; intros n H; [easy|].
  destruct (order a b) eqn:E; [apply order_ok in E; inversion H; now subst|..];
    destruct (without a m); inversion H; terms; rewrite (IH _ eq_refl); ring.
Qed.

Lemma divide_ok a p : val p = eval s a * val (fst (divide a p)) + val (snd (divide a p)).
Proof.
  induction p as [|[m c] p IH]; cbn [divide fst snd]; [terms; ring|].
  destruct (divide a p), (without a m) eqn:E; cbn [fst snd] in *; terms; rewrite IH, ?(without_ok _ _ _ E); ring.
Qed.

Lemma cleared_ok d fuel : val d <> 0 -> forall p, val (cleared fuel d p) = 0 -> val p = 0.
Proof.
  intro D. induction fuel as [|fuel IH]; cbn [cleared]; auto. intro p.
  pose proof (divide_ok (Inv (written d)) p) as E. destruct (divide _ p) as [[|t q] r]; auto.
  intro H. apply IH in H. rewrite add_ok, mul_ok in H. rewrite E. cbn [eval fst snd]. fold (val d).
  apply (Rmult_eq_reg_l (val d)); auto. rewrite Rmult_0_r, <- H. now field.
Qed.

Variable divisors : list poly.
Hypothesis nonzero : Forall (fun d => val d <> 0) divisors.

Lemma is_zero_ok : forall p, is_zero divisors p = true -> val p = 0.
Proof. induction nonzero as [|d ds D N IH]; intros [|t p] H; try easy. eapply cleared_ok, IH, H; auto. Qed.

Lemma merged_ok seen p : val (merged divisors seen p) = val p.
Proof.
  induction seen as [|q seen IH]; cbn [merged]; auto.
  repeat (destruct (is_zero _ _) eqn:E; [apply is_zero_ok in E; rewrite add_ok, neg_ok in *; lra | clear E]). auto.
Qed.

Lemma vanishes_ok e : vanishes divisors e = true -> eval s e = 0.
Proof.
  unfold vanishes. rewrite <- normal_ok. destruct (is_zero _ (normal e)) eqn:E; [auto using is_zero_ok|].
  intro H. apply is_zero_ok in H. rewrite norm_ok in H; auto using merged_ok.
Qed.

Lemma is_nonzero_ok e : is_nonzero e = true -> eval s e <> 0.
Proof.
  unfold is_nonzero. rewrite <- normal_ok. destruct (normal e) as [|[[] c] []]; try easy.
  intros H Z. apply Bool.negb_true_iff, Qeq_bool_neq in H. apply H, eqR_Qeq. revert Z. terms. lra.
Qed.
End Polynomials.

(* A matrix entry by entry. Products are multiplied out at once, unless a derivative is to be taken. *)

Fixpoint combination (row : list expr) (B : list (list expr)) :=
  match row, B with a :: row, b :: B => zip Add (map (Mul a) b) (combination row B) | _, _ => [] end.
Definition entries (at_once : bool) := fix entries (A : formula) : list (list expr) :=
  match A with
  | Rows rows => rows
  | Sparse n rows => map (fold_right put (repeat (Int 0) n)) rows
  | Column v => column v
  | Plus A B => zip (zip Add) (entries A) (entries B)
  | Times A B =>
      let B := entries B in
      map (fun row => map (fun e => if at_once then written (normal e) else e) (combination row B)) (entries A)
  | Transpose A => (entries A)^T
  | Each f A => map (map (fun e => subst [e] f)) (entries A)
  | Whole F A => column (map (subst (concat (entries A))) F)
  end.

Lemma zip_ok {T U} (h : T -> U) op op' :
  (forall a b, h (op a b) = op' (h a) (h b)) -> forall v w, map h (zip op v w) = zip op' (map h v) (map h w).
Proof. intro H. induction v; intros []; simpl; congruence. Qed.

Lemma column_ok {T U} (h : T -> U) v : map (map h) (column v) = column (map h v).
Proof. unfold column. now rewrite !map_map. Qed.

Lemma combination_ok s row :
  forall B, map (eval s) (combination row B) = row_times (map (eval s) row) (map (map (eval s)) B).
Proof. induction row as [|a row IH]; intros []; simpl; auto. now rewrite (zip_ok _ _ Rplus), IH, !map_map. Qed.

Lemma entries_ok at_once s A : value s A = map (map (eval s)) (entries at_once A).
Proof.
  induction A; simpl; rewrite ?IHA, ?IHA1, ?IHA2, ?column_ok; auto; symmetry.
  - unfold sparse. rewrite !map_map. apply map_ext. intro row. induction row as [|entry row IH]; cbn [fold_right map].
    + induction n; simpl; now f_equal.
    + rewrite <- IH. unfold put. now rewrite map_app, firstn_map, skipn_map.
  - apply zip_ok, zip_ok. reflexivity.
  - unfold times. rewrite !map_map. apply map_ext. intro. rewrite <- combination_ok, map_map. apply map_ext.
    destruct at_once; [apply normal_ok | reflexivity].
  - clear IHA. induction (entries at_once A) as [|row rows IH]; simpl; auto.
    now rewrite (zip_ok _ _ _ (map_app _)), column_ok, IH.
  - unfold each. rewrite !map_map. apply map_ext. intro. rewrite !map_map. apply map_ext. intro. apply subst_ok.
  - unfold whole. rewrite <- concat_map, map_map. f_equal. apply map_ext. intro. apply subst_ok.
Qed.

Definition pairwise {T} (test : T -> T -> bool) := fix pairwise v w :=
  match v, w with [], [] => true | a :: v, b :: w => (test a b && pairwise v w)%bool | _, _ => false end.

Lemma pairwise_ok {T U} (h : T -> U) test :
  (forall a b, test a b = true -> h a = h b) -> forall v w, pairwise test v w = true -> map h v = map h w.
Proof. intro H. induction v; intros [] E; try easy. apply andb_prop in E as []. simpl. f_equal; auto. Qed.

Definition same divisors a b := vanishes (map normal divisors) (Add a (Neg b)).

Lemma same_ok divisors :
  Forall (fun d => eval [] d <> 0) divisors -> forall a b, same divisors a b = true -> eval [] a = eval [] b.
Proof.
  intros D a b H. apply (vanishes_ok []) in H; [simpl in H; lra|].
  apply Forall_map. revert D. apply Forall_impl. intro. now rewrite normal_ok.
Qed.

Theorem equal divisors A B :
  Forall (fun d => eval [] d <> 0) divisors ->
  pairwise (pairwise (same divisors)) (entries true A) (entries true B) = true -> value [] A = value [] B.
Proof. intro D. rewrite !(entries_ok true). apply pairwise_ok, pairwise_ok, same_ok, D. Qed.

Definition sum at_once A := fold_right Add (Int 0) (concat (entries at_once A)).

Lemma sum_ok at_once s A : total (value s A) = eval s (sum at_once A).
Proof.
  unfold total, sum. rewrite (entries_ok at_once), <- concat_map.
  induction (concat _) as [|a v IH]; simpl; now rewrite ?IH.
Qed.

Theorem unequal left right A B :
  let seen A := Times (Times left A) right in
  is_nonzero (Add (sum true (seen A)) (Neg (sum true (seen B)))) = true -> value [] A <> value [] B.
Proof.
  intros seen H E. apply (is_nonzero_ok []) in H. apply H. cbn [eval]. rewrite <- !sum_ok. simpl. rewrite E. ring.
Qed.

(* The derivative by the first slot. The k-th function has the derivative given for it, if one is. *)

Section Derivatives.
Variable given : list (nat * expr).
Hypothesis derivatives :
  Forall (fun d => forall u, derivable_pt_lim (fun u => function (fst d) [u]) u (eval [u] (snd d))) given.

Definition of_fixed e := match order (subst [] e) e with Eq => Some (Int 0) | _ => None end.
Definition of_both (rule : expr -> expr -> expr) a b :=
  match a, b with Some a, Some b => Some (rule a b) | _, _ => None end.
Fixpoint slope e : option expr :=
  match e with
  | Slot 0 => Some (Int 1)
  | Add a b => of_both Add (slope a) (slope b)
  | Mul a b => of_both (fun a' b' => Add (Mul a' b) (Mul a b')) (slope a) (slope b)
  | Neg a => option_map Neg (slope a)
  | Pow a n => option_map (Mul (Mul (Int (Z.of_nat n)) (Pow a (pred n)))) (slope a)
  | Call k [a] =>
      match find (fun d => (fst d =? k)%nat) given with
      | Some d => option_map (Mul (subst [a] (snd d))) (slope a)
      | None => of_fixed e
      end
  | _ => of_fixed e
  end.

Lemma of_fixed_ok e e' : of_fixed e = Some e' -> derivable_pt_lim (fun t => eval [t] e) 0 (eval [0] e').
Proof.
  unfold of_fixed. destruct (order _ e) eqn:E; intros [= <-]. apply order_ok in E.
  apply (derivable_pt_lim_ext (fun _ => eval [] e)); [|apply derivable_pt_lim_const].
  intro. rewrite <- E at 2. now rewrite subst_ok.
Qed.

Lemma slope_ok e : forall e', slope e = Some e' -> derivable_pt_lim (fun t => eval [t] e) 0 (eval [0] e').
Proof.
  induction e as [[| |[]|a b|a b|a|a|a n|k [|a []]] H] using expr_induction; try apply of_fixed_ok; cbn [slope].
  - intros _ [= <-]. apply derivable_pt_lim_id.
  - destruct (slope a), (slope b); intros ? [= <-]. apply derivable_pt_lim_plus; now apply H.
  - destruct (slope a), (slope b); intros ? [= <-].
    apply (derivable_pt_lim_mult (fun t => eval [t] a) (fun t => eval [t] b)); now apply H.
  - destruct (slope a); intros ? [= <-]. apply derivable_pt_lim_opp; now apply H.
  - destruct (slope a); intros ? [= <-].
    apply (derivable_pt_lim_comp (fun t => eval [t] a) (fun u => u ^ n)); [now apply H|].
    cbn. rewrite <- INR_IZR_INZ. apply derivable_pt_lim_pow.
  - destruct (find _ given) as [d|] eqn:F; [|apply of_fixed_ok].
    apply find_some in F as [F <-%Nat.eqb_eq]. apply Forall_inv in H. destruct (slope a); intros ? [= <-].
    apply (derivable_pt_lim_comp (fun t => eval [t] a) (fun u => function (fst d) [u])); [now apply H|].
    rewrite subst_ok. exact (proj1 (Forall_forall _ _) derivatives d F _).
Qed.

Definition totals s A others := fold_left (fun r B => r + total (value s B)) others (total (value s A)).
Definition slope_at_0 A others :=
  option_map (subst [Int 0]) (slope (fold_left (fun e B => Add e (sum false B)) others (sum false A))).

Lemma slope_at_0_ok A others e :
  slope_at_0 A others = Some e -> derivable_pt_lim (fun t => totals [t] A others) 0 (eval [] e).
Proof.
  unfold slope_at_0. destruct (slope _) eqn:E; intros [= <-]. rewrite subst_ok.
  eapply derivable_pt_lim_ext; [|apply slope_ok, E]. intro t. clear E. unfold totals. rewrite (sum_ok false).
  generalize (sum false A). induction others as [|B others IH]; intro; cbn [fold_left]; auto.
  now rewrite IH, (sum_ok false).
Qed.

Theorem derivative divisors A others B :
  Forall (fun d => eval [] d <> 0) divisors ->
  match slope_at_0 A others with Some e => same divisors e (sum true B) | None => false end = true ->
  derivable_pt_lim (fun t => totals [t] A others) 0 (total (value [] B)).
Proof.
  intros D H. destruct (slope_at_0 A others) eqn:E; [|easy].
  rewrite (sum_ok true), <- (same_ok _ D _ _ H). apply slope_at_0_ok, E.
Qed.
End Derivatives.

Definition same_slope A B := forall a b,
  derivable_pt_lim (fun t => total (value [t] A)) 0 a -> derivable_pt_lim (fun t => total (value [t] B)) 0 b -> a = b.

Theorem unequal_slopes A B :
  match slope_at_0 [] A [], slope_at_0 [] B [] with
  | Some a, Some b => is_nonzero (Add a (Neg b)) | _, _ => false
  end = true -> ~ same_slope A B.
Proof.
  destruct (slope_at_0 [] A []) as [a|] eqn:EA, (slope_at_0 [] B []) as [b|] eqn:EB; try easy.
  apply slope_at_0_ok in EA, EB; auto. intros H E. apply (is_nonzero_ok [] _ H). simpl. rewrite (E _ _ EA EB). ring.
Qed.
End Meaning.

Lemma nth_opp k u : (map Ropp u).[k] = - u.[k].
Proof. rewrite <- Ropp_0 at 1. apply map_nth. Qed.

Lemma power_rule n u : derivable_pt_lim (fun u => u ^ n) u (IZR (Z.of_nat n) * u ^ pred n).
Proof. rewrite <- INR_IZR_INZ. apply derivable_pt_lim_pow. Qed.

Ltac by_parity := repeat split; intro; cbv beta; rewrite !nth_opp; auto using Rinv_opp; ring.
Ltac by_power_rule := intro; match goal with |- derivable_pt_lim (fun u => u ^ ?n) _ _ => exact (power_rule n _) end.
Ltac by_positivity :=
  repeat first
    [assumption | apply Rplus_lt_0_compat | apply Rmult_lt_0_compat | apply Rinv_0_lt_compat | apply pow_lt | lra].
Ltac by_hypotheses :=
  repeat (apply Forall_nil || apply Forall_cons); cbv [eval function map nth fst snd number Int Frac Q2R Qnum Qden];
  first [assumption | by_power_rule | apply Rgt_not_eq, Rlt_gt; by_positivity].
Ltac by_computation := vm_cast_no_check (eq_refl true).
Ltac by_evaluation e := apply (is_nonzero_ok [] [] [] I [] e); by_computation.
End Checker.
Import Checker.

(* The kernel is to compare a claim with its formula part by part, and not to multiply it out. *)
Strategy 10 [plus times transpose total each whole sparse column derivable_pt_lim pow].
Strategy expand [value eval totals same_slope].
