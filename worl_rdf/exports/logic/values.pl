% Comparisons, as in XPath
:- set_prolog_flag(float_overflow, infinity).
:- set_prolog_flag(float_zero_div, infinity).
:- set_prolog_flag(float_undefined, nan).

lessThan(A, B) :- order(A, B, Order), Order == less.
lessThanOrEqual(A, B) :- ( lessThan(A, B) -> true ; equal(A, B) ).
equal(A, B) :- ( order(A, B, Order) -> Order == equal ; A == B, \+ individual(A) ).
notEqual(A, B) :- known(A), known(B), \+ equal(A, B).

order(A, B, Order) :-
    (   promoted(A, B, _, X, Y) -> true
    ;   position(A, Scale, X), position(B, Scale, Y) -> true
    ),
    (   string(X) -> ( X @< Y -> Order = less ; X == Y -> Order = equal ; Order = other )
    ;   X < Y -> Order = less
    ;   X =:= Y -> Order = equal
    ;   Order = other
    ).

position(V, string, V) :- string(V).
position(anyURI(Text), string, Text).
position(langString(Text, Tag), language(Tag), Text).
position(boolean(false), boolean, 0).
position(boolean(true), boolean, 1).
position(duration(Months, 0), months, Months).
position(duration(0, Seconds), seconds, Seconds).
position(V, Kind, Instant) :-
    moment(V, dateTime(Year, Month, Day, Hour, Minute, Second, Zone)),
    functor(V, Kind, _),
    Y is Year - (14 - Month) // 12,
    Days is 365 * Y + Y div 4 - Y div 100 + Y div 400 + (153 * ((Month + 9) mod 12) + 2) // 5 + Day,
    ( Zone == none -> East = 0 ; East = Zone ),
    Instant is ((Days * 24 + Hour) * 60 + Minute - East) * 60 + Second.

moment(dateTime(Y, M, D, H, N, S, Z), dateTime(Y, M, D, H, N, S, Z)).
moment(date(Y, M, D, Z), dateTime(Y, M, D, 0, 0, 0, Z)).
moment(time(H, N, S, Z), dateTime(1972, 1, 1, H, N, S, Z)).
moment(gYearMonth(Y, M, Z), dateTime(Y, M, 1, 0, 0, 0, Z)).
moment(gYear(Y, Z), dateTime(Y, 1, 1, 0, 0, 0, Z)).
moment(gMonthDay(M, D, Z), dateTime(1972, M, D, 0, 0, 0, Z)).
moment(gDay(D, Z), dateTime(1972, 1, D, 0, 0, 0, Z)).
moment(gMonth(M, Z), dateTime(1972, M, 1, 0, 0, 0, Z)).

% Two numbers in the wider of their two spaces
promoted(A, B, Space, X, Y) :-
    numeric(A, SpaceA, NumberA), numeric(B, SpaceB, NumberB),
    once((member(Space, [double, float, real]), memberchk(Space, [SpaceA, SpaceB]))),
    nearest(Space, NumberA, X), nearest(Space, NumberB, Y).

numeric(V, real, V) :- rational(V).
numeric(V, double, V) :- float(V).
numeric(float(V), float, V).

nearest(real, X, X).
nearest(double, X, Y) :- Y is float(X).
nearest(float, X, Y) :-
    (   finite(X), X =\= 0
    ->  Size is abs(rational(X)),
        Guess is msb(numerator(Size)) - msb(denominator(Size)),
        ( Size < 1r2 ^ (-Guess) -> Exponent is Guess - 1 ; Exponent = Guess ),
        Unit is 1r2 ^ (23 - max(Exponent, -126)),
        half_even(Size rdiv Unit, Units),
        ( Units * Unit >= 2 ^ 128 -> Single is inf ; Single is float(Units * Unit) ),
        ( X < 0 -> Y is -Single ; Y = Single )
    ;   Y is float(X)
    ).

finite(X) :- ( rational(X) -> true ; abs(X) < inf ).
half_even(X, N) :- Up is floor(X + 1r2), ( Up - X =:= 1r2 -> N is Up - Up mod 2 ; N = Up ).

% The fewest digits after the point that spell an exact number, if any do
places(X, Places) :-
    Most is msb(denominator(X)),
    10 ^ Most mod denominator(X) =:= 0,
    once((between(0, Most, Places), 10 ^ Places mod denominator(X) =:= 0)).

text(V, V) :- string(V).
text(langString(Text, _), Text).
text(anyURI(Text), Text).

% Data ranges. A literal may be neither provably within one, nor provably beyond it.
outside(R, V) :- ( beyond(R, V) -> true ; V = ill_typed(_, _), \+ within(R, V) ).

within(anything, V) :- \+ individual(V).
within(both(R, S), V) :- within(R, V), within(S, V).
within(either(R, S), V) :- ( within(R, V) -> true ; within(S, V) ).
within(complement(R), V) :- beyond(R, V).
within(value(W), V) :- V == W.
within(opaque(Datatype), literal(_, Datatype)).
within(datatype(Name), V) :- known(V), once(has_type(Name, V)).
within(Facet, V) :- once((applies(Facet, V), meets(Facet, V))).

beyond(both(R, S), V) :- ( beyond(R, V) -> true ; beyond(S, V) ).
beyond(either(R, S), V) :- beyond(R, V), beyond(S, V).
beyond(complement(R), V) :- within(R, V).
beyond(value(W), V) :- known(V), known(W), V \== W.
beyond(datatype(Name), V) :- known(V), \+ has_type(Name, V).
beyond(Facet, V) :- once(applies(Facet, V)), \+ meets(Facet, V).

has_type(Name, V) :- compound(V), functor(V, Name, _).
has_type(Name, V) :- numeric(V, Name, _).
has_type(rational, V) :- rational(V).
has_type(decimal, V) :- rational(V), places(V, _).
has_type(integer, V) :- integer(V).
has_type(dateTimeStamp, dateTime(_, _, _, _, _, _, Zone)) :- Zone \== none.
has_type(yearMonthDuration, duration(_, 0)).
has_type(dayTimeDuration, duration(0, _)).
has_type(plainliteral, V) :- ( string(V) ; V = langString(_, _) ).
has_type(Name, V) :- string(V), string_codes(V, Codes), spells(Name, Codes).

spells(string, _).
spells(normalizedString, Codes) :- intersection(Codes, `\t\n\r`, []).
spells(token, Codes) :-
    spells(normalizedString, Codes),
    ( Codes == [] -> true ; split_string(Codes, " ", "", Words), \+ memberchk("", Words) ).
spells(nmtoken, Codes) :- Codes \== [], forall(member(C, Codes), name_part(C)).
spells(name, [C | Codes]) :- name_start(C), spells(nmtoken, [C | Codes]).
spells(ncname, Codes) :- spells(name, Codes), \+ memberchk(0x3A, Codes).
spells(language, Codes) :-
    \+ memberchk(0, Codes),
    split_string(Codes, "-", "", [First | Others]),
    subtag(First, [0x41-0x5A, 0x61-0x7A]),
    forall(member(Other, Others), subtag(Other, [0x30-0x39, 0x41-0x5A, 0x61-0x7A])).

subtag(Text, Spans) :-
    string_codes(Text, Codes), length(Codes, Length), between(1, 8, Length),
    forall(member(C, Codes), spanned(C, Spans)).
name_start(C) :-
    spanned(C, [0x3A-0x3A, 0x41-0x5A, 0x5F-0x5F, 0x61-0x7A, 0xC0-0xD6, 0xD8-0xF6, 0xF8-0x2FF,
                0x370-0x37D, 0x37F-0x1FFF, 0x200C-0x200D, 0x2070-0x218F, 0x2C00-0x2FEF,
                0x3001-0xD7FF, 0xF900-0xFDCF, 0xFDF0-0xFFFD, 0x10000-0xEFFFF]).
name_part(C) :- name_start(C).
name_part(C) :- spanned(C, [0x2D-0x2E, 0x30-0x39, 0xB7-0xB7, 0x300-0x36F, 0x203F-0x2040]).
spanned(C, Spans) :- member(Low-High, Spans), between(Low, High, C).

applies(Facet, V) :-
    functor(Facet, Name, 1),
    (   memberchk(Name, [minInclusive, minExclusive, maxInclusive, maxExclusive])
    ->  ( numeric(V, _, _) ; moment(V, _) ; V = duration(_, _) )
    ;   memberchk(Name, [length, minLength, maxLength]) -> size(V, _)
    ;   memberchk(Name, [totalDigits, fractionDigits]) -> rational(V)
    ;   Name == langRange, has_type(plainliteral, V)
    ).

meets(minInclusive(Bound), V) :- bounded(lessThanOrEqual, Bound, V).
meets(minExclusive(Bound), V) :- bounded(lessThan, Bound, V).
meets(maxInclusive(Bound), V) :- bounded(lessThanOrEqual, V, Bound).
meets(maxExclusive(Bound), V) :- bounded(lessThan, V, Bound).
meets(length(N), V) :- size(V, Size), Size =:= N.
meets(minLength(N), V) :- size(V, Size), Size >= N.
meets(maxLength(N), V) :- size(V, Size), Size =< N.
meets(fractionDigits(N), V) :- places(V, Places), Places =< N.
meets(totalDigits(N), V) :- places(V, Places), Places =< N, abs(V) * 10 ^ Places < 10 ^ N.
meets(langRange("*"), langString(_, _)).
meets(langRange(Range), langString(_, Tag)) :-
    string_lower(Range, Lower), string_concat(Lower, "-", Start),
    string_concat(Tag, "-", Whole), string_concat(Start, _, Whole).

% Against a time with a zone, one without may be in any zone up to 14 hours away.
bounded(Test, A, B) :-
    (   moment(A, MomentA), moment(B, MomentB), arg(7, MomentA, ZoneA), arg(7, MomentB, ZoneB),
        ZoneA \== ZoneB, memberchk(none, [ZoneA, ZoneB])
    ->  position(A, Kind, X), position(B, Kind, Y), X + 14 * 3600 < Y
    ;   call(Test, A, B)
    ).

size(V, Size) :- text(V, Text), string_length(Text, Size).
size(hexBinary(Text), Size) :- string_length(Text, Length), Size is Length // 2.
size(base64Binary(Text), Size) :-
    split_string(Text, "", "=", [Digits]), string_length(Digits, Length), Size is Length * 3 // 4.
