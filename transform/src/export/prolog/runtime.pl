% A Cid program for SWI-Prolog 9 or later. `swipl FILE` prints its outcome.
%
% A logic variable is a Prolog variable, and an array is a term a(X1, ..., Xn) that may be cyclic.
% An expression waits for its operands with freeze/2, and one that is stuck succeeds and binds nothing.
% So the only way to fail is a failed unification, which is Cid's error.

:- style_check(-singleton).
:- style_check(-no_effect).
:- style_check(-discontiguous).
:- set_prolog_flag(optimise, true).
:- set_prolog_flag(double_quotes, string).
:- set_prolog_flag(occurs_check, false).
:- set_prolog_flag(stack_limit, 2_147_483_648).
:- initialization(main, main).

% The outcome is unknown after this many calls.
most_calls(20_000_000).

% A cyclic result is printed to this depth.
cyclic_depth(8).

main :-
    set_stream(user_output, encoding(utf8)),
    catch(report, Ball, give_up(Ball)).

report :-
    (   solve(Result)
    ->  (   var(Result) -> write(undefined)
        ;   cyclic_term(Result) -> cyclic_depth(Depth), show(Result, Depth)
        ;   show(Result, -1)
        )
    ;   write(error)
    ),
    nl.

give_up(Ball) :-
    (   ( Ball = too_many_calls ; Ball = error(resource_error(_), _) )
    ->  writeln(unknown), halt(3)
    ;   throw(Ball)
    ).

% Calls wait in a queue. Prolog's own order would miss an error beside an endless loop.
solve(Result) :-
    b_setval(last_call, queue(Calls)),
    later(program(Result)),
    most_calls(Most),
    drain(Calls, Most).

later(Call) :-
    b_getval(last_call, queue([Call|Rest])),
    b_setval(last_call, queue(Rest)).

drain(Calls, _) :- var(Calls), !.
drain(_, 0) :- !, throw(too_many_calls).
drain([Call|Calls], Left) :- call(Call), Fewer is Left - 1, drain(Calls, Fewer).

allocate(N, X) :- var(N), !, freeze(N, allocate(N, X)).
allocate(N, _) :- integer(N), N > 1 << 30, !, resource_error(array).
allocate(N, X) :- integer(N), N > 0, !, functor(Array, a, N), X = Array.
allocate(_, _).

element(A, I, X) :- var(A), !, freeze(A, element(A, I, X)).
element(A, I, X) :- var(I), !, freeze(I, element(A, I, X)).
element(A, I, X) :- compound(A), integer(I), I > 0, functor(A, _, N), I =< N, !, arg(I, A, X).
element(_, _, _).

operate(Op, A, B, X) :- var(A), !, freeze(A, operate(Op, A, B, X)).
operate(Op, A, B, X) :- var(B), !, freeze(B, operate(Op, A, B, X)).
operate(Op, A, B, X) :- value(Op, A, B, Value), !, X = Value.
operate(_, _, _, _).

value('+', A, B, X) :- number(A), number(B), X is A + B.
value('-', A, B, X) :- number(A), number(B), X is A - B.
value('*', A, B, X) :- number(A), number(B), X is A * B.
value('/', A, B, X) :- number(A), number(B), B \== 0, X is A rdiv B.
value('div', A, B, X) :- integer(A), integer(B), B \== 0, X is A div B.
value('mod', A, B, X) :- integer(A), integer(B), B \== 0, X is A mod B.
value('==', A, B, X) :- atomic(A), atomic(B), ( A == B -> X = true ; X = false ).
value('!=', A, B, X) :- atomic(A), atomic(B), ( A == B -> X = false ; X = true ).
value('<', A, B, X) :- number(A), number(B), ( A < B -> X = true ; X = false ).
value('<=', A, B, X) :- number(A), number(B), ( A =< B -> X = true ; X = false ).
value('>', A, B, X) :- number(A), number(B), ( A > B -> X = true ; X = false ).
value('>=', A, B, X) :- number(A), number(B), ( A >= B -> X = true ; X = false ).

% A negative depth never reaches 0.
show(X, _) :- var(X), !, write('_').
show(X, _) :- string(X), !, string_codes(X, Codes), write('"'), maplist(show_code, Codes), write('"').
show(X, _) :- rational(X, N, D), D > 1, !, write(N), write(/), write(D).
show(X, _) :- atomic(X), !, write(X).
show(_, 0) :- !, write('...').
show(X, Depth) :-
    Inner is Depth - 1,
    write('['),
    forall(arg(I, X, Element), ( ( I > 1 -> write(', ') ; true ), show(Element, Inner) )),
    write(']').

show_code(0'\n) :- !, write('\\n').
show_code(Code) :- ( memberchk(Code, `"\\`) -> write('\\') ; true ), put_code(Code).

% The program. Each function relates its argument to its result.
