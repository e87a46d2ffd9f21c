import random

import numpy as np
import pytest

from worl_rdf.terms import distinct_spans, spans


@pytest.mark.parametrize("do_hashes_collide", [False, True])
def test_each_span_gets_its_own_text(do_hashes_collide, monkeypatch):
    if do_hashes_collide:
        monkeypatch.setattr(spans, "_multipliers", lambda seed, size: np.zeros(size, np.uint64))
    generator = random.Random(0)
    for _ in range(200):
        lengths = [generator.choice([1, 7, 8, 9, 64, 256, 257, 900]) for _ in range(3)]
        pool = [b"a" * (generator.choice(lengths) - 1) + bytes([98 + n % 3]) for n in range(9)]
        words = generator.choices(pool, k=generator.randrange(1, 200))
        ends = np.cumsum([len(word) for word in words])
        texts, indexes = distinct_spans(b"".join(words), ends - list(map(len, words)), ends)
        assert [texts[at] for at in indexes] == words
        assert list(dict.fromkeys(texts)) == list(dict.fromkeys(words))


def test_repeated_words_are_listed_once():
    words = [b"word%04d" % (number % 50) for number in range(5000)]
    starts = np.arange(5000) * 8
    assert distinct_spans(b"".join(words), starts, starts + 8)[0] == words[:50]
