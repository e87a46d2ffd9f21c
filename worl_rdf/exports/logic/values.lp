% Comparisons, as in XPath: two values are compared by their positions on a scale that they share.
integer(V) :- literal(V), V <= 2147483647.
position(V, number, V) :- integer(V).
position(V, string, Text) :- literal(V), V = string(Text).
position(V, string, Text) :- literal(V), V = anyURI(Text).
position(V, language(Tag), Text) :- literal(V), V = langString(Text, Tag).
position(V, boolean, Truth) :- literal(V), V = boolean(Truth).
position(V, months, Months) :- literal(V), V = duration(Months, 0).
position(V, seconds, Seconds) :- literal(V), V = duration(0, Seconds).
position(V, Kind, Instant) :- instant(V, Kind, 0, Instant).

% Equal values have the same key.
key(V, (Scale, X)) :- position(V, Scale, X), (Scale, X) != (months, 0).
key(V, V) :- literal(V), not position(V, _, _).

% A value with no order is still at most itself.
rank(V, Scale, X) :- position(V, Scale, X).
rank(V, only(V), 0) :- literal(V), not position(V, _, _).

moment(V, dateTime, (Y, M, D), (H, N, S), Z) :- literal(V), V = dateTime(Y, M, D, H, N, S, Z).
moment(V, date, (Y, M, D), (0, 0, 0), Z) :- literal(V), V = date(Y, M, D, Z).
moment(V, time, (1972, 1, 1), (H, N, S), Z) :- literal(V), V = time(H, N, S, Z).
moment(V, gYearMonth, (Y, M, 1), (0, 0, 0), Z) :- literal(V), V = gYearMonth(Y, M, Z).
moment(V, gYear, (Y, 1, 1), (0, 0, 0), Z) :- literal(V), V = gYear(Y, Z).
moment(V, gMonthDay, (1972, M, D), (0, 0, 0), Z) :- literal(V), V = gMonthDay(M, D, Z).
moment(V, gDay, (1972, 1, D), (0, 0, 0), Z) :- literal(V), V = gDay(D, Z).
moment(V, gMonth, (1972, M, 1), (0, 0, 0), Z) :- literal(V), V = gMonth(M, Z).
zoned(V, Z) :- moment(V, _, _, _, Z), Z != none.
east(V, Z) :- zoned(V, Z).
east(V, 0) :- moment(V, _, _, _, none).

% A day and a second in it, some hours later. Years and seconds are shifted to stay positive.
instant(V, Kind, Later, (Days + Seconds / 86400, Seconds \ 86400)) :-
    moment(V, Kind, (Year, Month, Day), (Hour, Minute, Second), _), east(V, East), Later = (0; 14),
    Y = Year + 2000000 - (14 - Month) / 12,
    Days = 365 * Y + Y / 4 - Y / 100 + Y / 400 + (153 * ((Month + 9) \ 12) + 2) / 5 + Day,
    Seconds = ((24 + Later + Hour) * 60 + Minute - East) * 60 + Second.

% Data ranges. A literal may be neither provably within one, nor provably beyond it.
#defined range/1.
range(R; S) :- range(both(R, S)).
range(R; S) :- range(either(R, S)).
range(R) :- range(complement(R)).
term(W) :- range(value(W)).
term(Bound) :- bound(_, Bound).

outside(R, V) :- beyond(R, V).
outside(R, V) :- range(R), literal(V), V = ill_typed(_, _), not within(R, V).

within(anything, V) :- literal(V).
within(both(R, S), V) :- range(both(R, S)), within(R, V), within(S, V).
within(either(R, S), V) :- range(either(R, S)), within((R; S), V).
within(complement(R), V) :- range(complement(R)), beyond(R, V).
within(value(V), V) :- range(value(V)).
within(opaque(Datatype), V) :- literal(V), V = literal(_, Datatype).
within(datatype(Name), V) :- range(datatype(Name)), has_type(Name, V).
within(Facet, V) :- meets(Facet, V).

beyond(both(R, S), V) :- range(both(R, S)), beyond((R; S), V).
beyond(either(R, S), V) :- range(either(R, S)), beyond(R, V), beyond(S, V).
beyond(complement(R), V) :- range(complement(R)), within(R, V).
beyond(value(W), V) :- range(value(W)), known(V), known(W), V != W.
beyond(datatype(Name), V) :- range(datatype(Name)), known(V), not has_type(Name, V).
beyond(Facet, V) :- bound(Facet, _), ordered(V), not meets(Facet, V).

has_type((integer; decimal; rational; real), V) :- integer(V).
has_type((string; plainliteral), V) :- literal(V), V = string(_).
has_type((langString; plainliteral), V) :- literal(V), V = langString(_, _).
has_type(boolean, V) :- literal(V), V = boolean(_).
has_type(anyURI, V) :- literal(V), V = anyURI(_).
has_type(hexBinary, V) :- literal(V), V = hexBinary(_).
has_type(base64Binary, V) :- literal(V), V = base64Binary(_).
has_type(xmlliteral, V) :- literal(V), V = xmlliteral(_).
has_type(Kind, V) :- moment(V, Kind, _, _, _).
has_type(dateTimeStamp, V) :- moment(V, dateTime, _, _, _), zoned(V, _).
has_type(duration, V) :- literal(V), V = duration(_, _).
has_type(yearMonthDuration, V) :- position(V, months, _).
has_type(dayTimeDuration, V) :- position(V, seconds, _).

ordered(V) :- has_type((integer; duration), V).
ordered(V) :- east(V, _).
bound(F, B) :- range(F), F = (minInclusive(B); minExclusive(B); maxInclusive(B); maxExclusive(B)).
meets(minInclusive(B), V) :- range(minInclusive(B)), against(V, B, (above; level)).
meets(minExclusive(B), V) :- range(minExclusive(B)), against(V, B, above).
meets(maxInclusive(B), V) :- range(maxInclusive(B)), against(V, B, (below; level)).
meets(maxExclusive(B), V) :- range(maxExclusive(B)), against(V, B, below).

% Against a time with a zone, one without may be in any zone up to 14 hours away.
vague(V, B) :- bound(_, B), zoned(B, _), moment(V, _, _, _, none).
vague(V, B) :- bound(_, B), zoned(V, _), moment(B, _, _, _, none).
pair(V, B, X, Y) :- bound(_, B), position(B, Scale, Y), position(V, Scale, X), not vague(V, B).
against(V, B, below) :- pair(V, B, X, Y), X < Y.
against(V, B, level) :- pair(V, B, X, X).
against(V, B, above) :- pair(V, B, X, Y), X > Y.
against(V, B, below) :- vague(V, B), instant(V, Kind, 14, X), instant(B, Kind, 0, Y), X < Y.
against(V, B, above) :- vague(V, B), instant(V, Kind, 0, X), instant(B, Kind, 14, Y), X > Y.
