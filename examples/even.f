/* In the notation of the checkers of Types and Programming Languages.
     rosser run --typed simple examples/even.f */

Test = Nat -> Bool;

letrec even : Test =
lambda n:Nat.
if iszero n then true
else if iszero (pred n) then false
else even (pred (pred n))
in {seven=even 7, ten=even 10};

Option = <none:Unit, some:Nat>;

case <some=41> as Option of
  <none=u> ==> 0
| <some=n> ==> succ n;
