"""GENERATED from coq/Extract.v by `python3 run.py prove --update`. Do not edit."""
# ruff: noqa
# mypy: ignore-errors
# fmt: off
from . import native

def xorb(b1, b2):
    if b1:
        if b2:
            return False
        return True
    return b2

def option_map(f, o):
    if o:
        return (f(o[0]),)
    return ()

def length(l):
    native.tick()
    if not l:
        return 0
    return (length(l[1]) + 1)

def app(l, m):
    native.tick()
    if not l:
        return m
    return (l[0], app(l[1], m))

def revapp(d, d_):
    while True:
        native.tick()
        if d[0] == 0:
            return d_
        if d[0] == 1:
            d, d_ = d[1], (1, d_)
            continue
        if d[0] == 2:
            d, d_ = d[1], (2, d_)
            continue
        if d[0] == 3:
            d, d_ = d[1], (3, d_)
            continue
        if d[0] == 4:
            d, d_ = d[1], (4, d_)
            continue
        if d[0] == 5:
            d, d_ = d[1], (5, d_)
            continue
        if d[0] == 6:
            d, d_ = d[1], (6, d_)
            continue
        if d[0] == 7:
            d, d_ = d[1], (7, d_)
            continue
        if d[0] == 8:
            d, d_ = d[1], (8, d_)
            continue
        if d[0] == 9:
            d, d_ = d[1], (9, d_)
            continue
        d, d_ = d[1], (10, d_)
        continue

def rev(d):
    return revapp(d, (0,))

def double(d):
    native.tick()
    if d[0] == 0:
        return (0,)
    if d[0] == 1:
        return (1, double(d[1]))
    if d[0] == 2:
        return (3, double(d[1]))
    if d[0] == 3:
        return (5, double(d[1]))
    if d[0] == 4:
        return (7, double(d[1]))
    if d[0] == 5:
        return (9, double(d[1]))
    if d[0] == 6:
        return (1, succ_double(d[1]))
    if d[0] == 7:
        return (3, succ_double(d[1]))
    if d[0] == 8:
        return (5, succ_double(d[1]))
    if d[0] == 9:
        return (7, succ_double(d[1]))
    return (9, succ_double(d[1]))

def succ_double(d):
    native.tick()
    if d[0] == 0:
        return (2, (0,))
    if d[0] == 1:
        return (2, double(d[1]))
    if d[0] == 2:
        return (4, double(d[1]))
    if d[0] == 3:
        return (6, double(d[1]))
    if d[0] == 4:
        return (8, double(d[1]))
    if d[0] == 5:
        return (10, double(d[1]))
    if d[0] == 6:
        return (2, succ_double(d[1]))
    if d[0] == 7:
        return (4, succ_double(d[1]))
    if d[0] == 8:
        return (6, succ_double(d[1]))
    if d[0] == 9:
        return (8, succ_double(d[1]))
    return (10, succ_double(d[1]))

def eqb(b1, b2):
    if b1:
        return b2
    if b2:
        return False
    return True

def iter(n0, f, x):
    native.tick()
    if n0 == 0:
        return x
    return f(iter((n0 - 1), f, x))

def to_little_uint(p):
    native.tick()
    if p & 1 and p > 1:
        return succ_double(to_little_uint((p >> 1)))
    if not p & 1:
        return double(to_little_uint((p >> 1)))
    return (2, (0,))

def to_uint(p):
    return rev(to_little_uint(p))

def hd(default, l):
    if not l:
        return default
    return l[0]

def hd_error(l):
    if not l:
        return ()
    return (l[0],)

def nth(n0, l, default):
    while True:
        native.tick()
        if n0 == 0:
            if not l:
                return default
            return l[0]
        if not l:
            return default
        n0, l = (n0 - 1), l[1]
        continue

def rev_append(l, l_):
    while True:
        native.tick()
        if not l:
            return l_
        l, l_ = l[1], (l[0], l_)
        continue

def concat(l):
    native.tick()
    if not l:
        return ()
    return app(l[0], concat(l[1]))

def map(f, l):
    native.tick()
    if not l:
        return ()
    return (f(l[0]), map(f, l[1]))

def flat_map(f, l):
    native.tick()
    if not l:
        return ()
    return app(f(l[0]), flat_map(f, l[1]))

def fold_left(f, l, a0):
    while True:
        native.tick()
        if not l:
            return a0
        l, a0 = l[1], f(a0)(l[0])
        continue

def fold_right(f, a0, l):
    native.tick()
    if not l:
        return a0
    return f(l[0])(fold_right(f, a0, l[1]))

def existsb(f, l):
    while True:
        native.tick()
        if not l:
            return False
        if f(l[0]):
            return True
        l = l[1]
        continue

def forallb(f, l):
    while True:
        native.tick()
        if not l:
            return True
        if f(l[0]):
            l = l[1]
            continue
        return False

def filter(f, l):
    while True:
        native.tick()
        if not l:
            return ()
        if f(l[0]):
            return (l[0], filter(f, l[1]))
        l = l[1]
        continue

def find(f, l):
    while True:
        native.tick()
        if not l:
            return ()
        if f(l[0]):
            return (l[0],)
        l = l[1]
        continue

def combine(l, l_):
    native.tick()
    if not l:
        return ()
    if not l_:
        return ()
    return ((l[0], l_[0]), combine(l[1], l_[1]))

def firstn(n0, l):
    native.tick()
    if n0 == 0:
        return ()
    if not l:
        return ()
    return (l[0], firstn((n0 - 1), l[1]))

def seq(start, len1):
    native.tick()
    if len1 == 0:
        return ()
    return (start, seq((start + 1), (len1 - 1)))

def repeat(x, n0):
    native.tick()
    if n0 == 0:
        return ()
    return (x, repeat(x, (n0 - 1)))

def max1(n0, m):
    v = (native.compare(n0, m))
    if v == 1:
        return m
    return n0

def min1(n0, m):
    v = (native.compare(n0, m))
    if v == 2:
        return m
    return n0

def to_int(n0):
    if n0 == 0:
        return (0, (1, (0,)))
    if n0 > 0:
        return (0, to_uint(n0))
    return (1, to_uint((-n0)))

def zeq_bool(x, y):
    v = (native.compare(x, y))
    if v == 0:
        return True
    return False

def qeq_bool(x, y):
    return zeq_bool((native.times(x[0], y[1])), (native.times(y[0], x[1])))

def qle_bool(x, y):
    return ((native.times(x[0], y[1])) <= (native.times(y[0], x[1])))

def qplus(x, y):
    return ((native.plus((native.times(x[0], y[1])), (native.times(y[0], x[1])))), (native.times(x[1], y[1])))

def qmult(x, y):
    return ((native.times(x[0], y[0])), (native.times(x[1], y[1])))

def qminus(x, y):
    return qplus(x, ((-y[0]), y[1]))

def qinv(x):
    if x[0] == 0:
        return (0, 1)
    if x[0] > 0:
        return (x[1], x[0])
    return ((-x[1]), (-x[0]))

def string_of_uint(d):
    native.tick()
    if d[0] == 0:
        return b''
    if d[0] == 1:
        return native.joined(bytes((48,)), string_of_uint(d[1]))
    if d[0] == 2:
        return native.joined(bytes((49,)), string_of_uint(d[1]))
    if d[0] == 3:
        return native.joined(bytes((50,)), string_of_uint(d[1]))
    if d[0] == 4:
        return native.joined(bytes((51,)), string_of_uint(d[1]))
    if d[0] == 5:
        return native.joined(bytes((52,)), string_of_uint(d[1]))
    if d[0] == 6:
        return native.joined(bytes((53,)), string_of_uint(d[1]))
    if d[0] == 7:
        return native.joined(bytes((54,)), string_of_uint(d[1]))
    if d[0] == 8:
        return native.joined(bytes((55,)), string_of_uint(d[1]))
    if d[0] == 9:
        return native.joined(bytes((56,)), string_of_uint(d[1]))
    return native.joined(bytes((57,)), string_of_uint(d[1]))

def string_of_uint0(d):
    if d[0] == 0:
        return native.joined(bytes((48,)), b'')
    return string_of_uint(d)

def string_of_int(d):
    if d[0] == 0:
        return string_of_uint0(d[1])
    return native.joined(bytes((45,)), string_of_uint0(d[1]))

def operate(o, a, b):
    if o == 0:
        if (a == 0):
            return 0
        if (b == 0):
            return 0
        return 1
    if o == 1:
        if (a == 0):
            if (b == 0):
                return 0
            return 1
        return 1
    if o == 2:
        if xorb((False if (a == 0) else True), (False if (b == 0) else True)):
            return 1
        return 0
    if o == 3:
        if (a < b):
            return 1
        return 0
    if o == 4:
        if (a == b):
            return 1
        return 0
    if o == 5:
        return (native.plus(a, b))
    if o == 6:
        return (native.plus(a, -b))
    if o == 7:
        return (native.times(a, b))
    if o == 8:
        return (native.quotient(a, b))
    if o == 9:
        return (native.remainder(a, b))
    if o == 10:
        return min1(a, b)
    return max1(a, b)

def piece_text(s, p):
    if p[0] == 0:
        return p[1]
    return string_of_int(to_int(s(p[1])))

def has_label(t0):
    return existsb((lambda case: (0 < length(case[1]))), t0[4])

def atoms(e):
    while True:
        native.tick()
        if e[0] == 0:
            return (e[1], ())
        if e[0] == 1:
            return ()
        if e[0] == 2:
            e = e[1]
            continue
        return app(atoms(e[2]), atoms(e[3]))

def action_qubits(a):
    if a[0] == 0:
        return (a[3], a[1])
    if a[0] == 1:
        return map((lambda p0: p0[0]), a[3])
    if a[0] == 2:
        return (a[2], ())
    if a[0] == 3:
        return map((lambda p1: p1[0]), a[1])
    if a[0] == 4:
        return (a[1], ())
    if a[0] == 5:
        return flat_map((lambda error: map((lambda p: p[0]), error[1])), a[1])
    if a[0] == 6:
        return a[2]
    return ()

def action_writes(a):
    if a[0] == 3:
        if a[2]:
            return (a[2][0], ())
        return ()
    if a[0] == 7:
        return (a[2], ())
    if a[0] == 8:
        return (a[2], ())
    return ()

def action_reads(a):
    if a[0] == 8:
        return atoms(a[1])
    return ()

def piece_reads(p):
    if p[0] == 0:
        return ()
    return (p[1], ())

def actions_of(p):
    return flat_map((lambda p0: p0[1]), p)

def reads(t0):
    return map((lambda x: (2, x)), app(atoms(t0[2]), app(flat_map((lambda i: atoms(i[0])), t0[3]), app(flat_map(action_reads, actions_of(t0[3])), flat_map((lambda case: app(atoms(case[0]), flat_map(piece_reads, case[1]))), t0[4])))))

def net(m):
    return app(m[5], (((m[0], ()), m[2], (1, 1), m[4], (), (1, 1)), ()))

def changes(q0, t0):
    return app(map((lambda x: (0, x)), app(t0[0], t0[1])), app(map((lambda x1: (1, x1)), flat_map(action_qubits, actions_of(t0[3]))), app(map((lambda x2: (2, x2)), flat_map(action_writes, actions_of(t0[3]))), (((3,), ()) if (has_label(t0) if q0[4] else False) else ()))))

def member(i, l):
    return existsb((lambda x: (i == x)), l)

def numbered(l):
    return combine(seq(0, length(l)), l)

def words_of_length(n0):
    native.tick()
    if n0 == 0:
        return ((), ())
    return flat_map((lambda l: map((lambda x: (l, x)), words_of_length((n0 - 1)))), (0, (1, (2, (3, ())))))

def width(m):
    return length(m[6])

def words(m):
    return words_of_length(width(m))

def qplus0(x, y):
    n0 = (native.plus((native.times(x[0], y[1])), (native.times(y[0], x[1]))))
    d = (native.times(x[1], y[1]))
    g = (native.gcd(n0, d))
    v = (native.quotient(d, g))
    return ((native.quotient(n0, g)), (v if v > 0 else 1))

def qtimes(x, y):
    n0 = (native.times(x[0], y[0]))
    d = (native.times(x[1], y[1]))
    g = (native.gcd(n0, d))
    v = (native.quotient(d, g))
    return ((native.quotient(n0, g)), (v if v > 0 else 1))

def qpositive(x):
    return (0 < x[0])

def monomial(x, r):
    if (x[0] == 0):
        return ()
    g = (native.gcd(x[0], x[1]))
    v = (native.quotient(x[1], g))
    return ((((native.quotient(x[0], g)), (v if v > 0 else 1)), r), ())

def of_Q(x):
    return monomial(x, 1)

one = (((1, 1), 1), ())

def add_term(x, r, s):
    native.tick()
    if not s:
        return ((x, r), ())
    rest = s[1]
    r_ = s[0][1]
    if (r == r_):
        z0 = qplus0(x, s[0][0])
        if (z0[0] == 0):
            return rest
        return ((z0, r), rest)
    if (r < r_):
        return ((x, r), s)
    return ((s[0][0], r_), add_term(x, r, rest))

def splus(a, b):
    native.tick()
    if not a:
        return b
    return add_term(a[0][0], a[0][1], splus(a[1], b))

def sopp(a):
    native.tick()
    if not a:
        return ()
    return ((((-a[0][0][0]), a[0][0][1]), a[0][1]), sopp(a[1]))

def sminus(a, b):
    return splus(a, sopp(b))

def add_multiple(x, r, b, s):
    native.tick()
    if not b:
        return s
    r_ = b[0][1]
    s0 = add_multiple(x, r, b[1], s)
    if (r == 1):
        return add_term(qtimes(x, b[0][0]), r_, s0)
    g = (native.gcd(r, r_))
    v = (native.times((native.quotient(r, g)), (native.quotient(r_, g))))
    return add_term(qtimes(((native.times(x[0], g)), x[1]), b[0][0]), (v if v > 0 else 1), s0)

def stimes(a, b):
    native.tick()
    if not a:
        return ()
    return add_multiple(a[0][0], a[0][1], b, stimes(a[1], b))

def ssum(f, l):
    native.tick()
    if not l:
        return ()
    return splus(f(l[0]), ssum(f, l[1]))

def seqb(a, b):
    while True:
        native.tick()
        if not a:
            if not b:
                return True
            return False
        if not b:
            return False
        if ((a[0][1] == b[0][1]) if ((a[0][0][1] == b[0][0][1]) if (a[0][0][0] == b[0][0][0]) else False) else False):
            a, b = a[1], b[1]
            continue
        return False

def is_one(a):
    return seqb(a, one)

def below(unit0, a):
    native.tick()
    if not a:
        return (0, 1)
    floor = (native.root((native.times(a[0][1], (native.times(unit0, unit0))))))
    return qplus0(qmult(a[0][0], ((floor if qpositive(a[0][0]) else (native.plus(floor, 1))), unit0)), below(unit0, a[1]))

def narrow(tries, unit0, a):
    while True:
        native.tick()
        if tries == 0:
            return False
        if qpositive(below(unit0, a)):
            return True
        if qpositive(below(unit0, sopp(a))):
            return False
        tries, unit0 = (tries - 1), (native.times(unit0, unit0))
        continue

def is_positive(a):
    if not a:
        return False
    if not a[1]:
        return qpositive(a[0][0])
    return narrow(13, 4294967296, a)

def nonneg(a):
    if not a:
        return True
    return is_positive(a)

def sleb(a, b):
    return nonneg(sminus(b, a))

def sltb(a, b):
    return is_positive(sminus(b, a))

def magnitude(a):
    if nonneg(a):
        return a
    if nonneg(sopp(a)):
        return sopp(a)
    return splus(one, stimes(a, a))

def root(roots, x):
    square0 = (native.times(x[0], x[1]))
    def k(r):
        return (native.root((native.quotient(square0, r))))
    return option_map((lambda r1: monomial((k(r1), x[1]), r1)), find((lambda r2: ((native.times((native.times(k(r2), k(r2))), r2)) == square0)), (1, roots)))

empty = ()

def find0(i, m):
    while True:
        native.tick()
        if not m:
            return ()
        if i & 1 and i > 1:
            i, m = (i >> 1), m[2]
            continue
        if not i & 1:
            i, m = (i >> 1), m[0]
            continue
        return m[1]

def add0(i, v, m):
    native.tick()
    if not m:
        if i & 1 and i > 1:
            return ((), (), add0((i >> 1), v, ()))
        if not i & 1:
            return (add0((i >> 1), v, ()), (), ())
        return ((), (v,), ())
    l = m[0]
    r = m[2]
    if i & 1 and i > 1:
        return (l, m[1], add0((i >> 1), v, r))
    if not i & 1:
        return (add0((i >> 1), v, l), m[1], r)
    return (l, (v,), r)

def map_all(f, l):
    native.tick()
    if not l:
        return ((),)
    v = f(l[0])
    if v:
        v1 = map_all(f, l[1])
        if v1:
            return ((v[0], v1[0]),)
        return ()
    return ()

def put(t0, i, a):
    return add0((i + 1), a, t0)

def table_from(first, l):
    native.tick()
    if not l:
        return empty
    return put(table_from((first + 1), l[1]), first, l[0])

def table_of(l):
    return table_from(0, l)

def group_by(key0, l):
    def f1(a):
        def f(t0):
            v = find0((key0(a) + 1), t0)
            return put(t0, key0(a), (a, (v[0] if v else ())))
        return f
    return fold_right(f1, empty, l)

def set_of(l):
    return fold_right((lambda i: (lambda s: (s | native.shifted(1, (i))))), 0, l)

def subset(s, t0):
    return ((s & ~t0) == 0)

no_letters = (0, 0)

def letter_at(s, q0):
    if (s[0] >> (q0) & 1 == 1):
        if (s[1] >> (q0) & 1 == 1):
            return 2
        return 1
    if (s[1] >> (q0) & 1 == 1):
        return 3
    return 0

def letter_xor(k, l):
    if k == 0:
        return l
    if k == 1:
        if l == 0:
            return k
        if l == 1:
            return 0
        if l == 2:
            return 3
        return 2
    if k == 2:
        if l == 0:
            return k
        if l == 1:
            return 3
        if l == 2:
            return 0
        return 1
    if l == 0:
        return k
    if l == 1:
        return 2
    if l == 2:
        return 1
    return 0

def string_of(p):
    native.tick()
    if not p:
        return no_letters
    bit = (0 | native.shifted(1, (p[0][0])))
    s = (no_letters if p[0][1] == 0 else ((bit, 0) if p[0][1] == 1 else ((bit, bit) if p[0][1] == 2 else (0, bit))))
    t0 = string_of(p[1])
    return ((s[0] ^ t0[0]), (s[1] ^ t0[1]))

def letter_turns(k, l):
    if k == 0:
        return 0
    if k == 1:
        if l == 2:
            return 1
        if l == 3:
            return 3
        return 0
    if k == 2:
        if l == 1:
            return 3
        if l == 3:
            return 1
        return 0
    if l == 1:
        return 1
    if l == 2:
        return 3
    return 0

def turns(p, s):
    native.tick()
    if not p:
        return 0
    return (letter_turns(p[0][1], letter_at(s, p[0][0])) + turns(p[1], s))

def fit(n0, qs):
    while True:
        native.tick()
        if not qs:
            return True
        if (qs[0] < n0):
            if member(qs[0], qs[1]):
                return False
            qs = qs[1]
            continue
        return False

def fits(n0, p):
    return fit(n0, map((lambda p0: p0[0]), p))

def letters(n0, s):
    native.tick()
    if n0 == 0:
        return ()
    q0 = (n0 - 1)
    return ((q0, letter_at(s, q0)), letters(q0, s))

unit_observable = ((no_letters, one), ())

def compare_strings(s, t0):
    if (s[0] == t0[0]):
        return (native.compare(s[1], t0[1]))
    return (native.compare(s[0], t0[0]))

def oplus(a, b):
    native.tick()
    if not a:
        return b
    t0 = a[0]
    a_ = a[1]
    def merge(b0, merge):
        native.tick()
        if not b0:
            return a
        u = b0[0]
        b_ = b0[1]
        v = compare_strings(t0[0], u[0])
        if v == 0:
            v1 = splus(t0[1], u[1])
            if not v1:
                return oplus(a_, b_)
            return ((t0[0], (v1[0], v1[1])), oplus(a_, b_))
        if v == 1:
            return (t0, oplus(a_, b0))
        return (u, merge(b_, merge))
    return merge(b, merge)

def oopp(a):
    return map((lambda t0: (t0[0], sopp(t0[1]))), a)

def oscale(c, a):
    if not c:
        return ()
    if is_one(c):
        return a
    return map((lambda t0: (t0[0], stimes(c, t0[1]))), a)

def in_pairs(l):
    native.tick()
    if not l:
        return l
    if not l[1]:
        return l
    return (oplus(l[0], l[1][0]), in_pairs(l[1][1]))

def merge_all(rounds, l):
    while True:
        native.tick()
        if not l:
            return concat(l)
        if not l[1]:
            return l[0]
        if rounds == 0:
            return concat(l)
        rounds, l = (rounds - 1), in_pairs(l)
        continue

def normalize(a):
    if not a:
        return a
    if not a[0][1]:
        return merge_all(64, map((lambda t1: (() if not t1[1] else (t1, ()))), a))
    if not a[1]:
        return a
    if not a[1][0][1]:
        return merge_all(64, map((lambda t2: (() if not t2[1] else (t2, ()))), a))
    if not a[1][1]:
        return oplus((a[0], ()), (a[1][0], ()))
    return merge_all(64, map((lambda t3: (() if not t3[1] else (t3, ()))), a))

def margin(a):
    def f(t0):
        v = compare_strings(t0[0], no_letters)
        return (t0[1] if v == 0 else sopp(magnitude(t0[1])))
    return ssum(f, a)

def dominant(a):
    return is_positive(margin(a))

def prune(n0, touched, a):
    idle = ((native.shifted(1, (n0)) - 1) & ~touched)
    return normalize(flat_map((lambda pat: ((((pat[0][0], (pat[0][1] & ~idle)), pat[1]), ()) if ((pat[0][0] & idle) == 0) else ())), a))

def initial_value(n0, a):
    return ssum((lambda t0: (t0[1] if ((t0[0][0] & (native.shifted(1, (n0)) - 1)) == 0) else ())), a)

def probability(p):
    if qle_bool((0, 1), p):
        return qle_bool(p, (1, 1))
    return False

def absolute(x):
    if qle_bool((0, 1), x):
        return x
    return ((-x[0]), x[1])

def below_all(n0, qs):
    return forallb((lambda q0: (q0 < n0)), qs)

def valid_action(n0, a):
    if a[0] == 0:
        return fit(n0, (a[3], a[1]))
    if a[0] == 1:
        if fits(n0, a[3]):
            return qeq_bool(qplus(absolute(a[1]), absolute(a[2])), (1, 1))
        return False
    if a[0] == 2:
        if probability(a[1]):
            return (a[2] < n0)
        return False
    if a[0] == 3:
        return fits(n0, a[1])
    if a[0] == 4:
        return (a[1] < n0)
    if a[0] == 5:
        if forallb((lambda e: (fits(n0, e[1]) if qle_bool((0, 1), e[0]) else False)), a[1]):
            return qle_bool(fold_right((lambda x: lambda x1: qplus(x, x1)), (0, 1), map((lambda p: p[0]), a[1])), (1, 1))
        return False
    if a[0] == 6:
        if probability(a[1]):
            return below_all(n0, a[2])
        return False
    if a[0] == 7:
        return probability(a[1])
    return True

def blank_on(qs, s):
    return forallb((lambda q0: (False if (True if (s[0] >> (q0) & 1 == 1) else (s[1] >> (q0) & 1 == 1)) else True)), qs)

def cnot_negates(k, l):
    if k == 1:
        if l == 3:
            return True
        return False
    if k == 2:
        if l == 2:
            return True
        return False
    return False

def cnot(c, t0, term0):
    s = term0[0]
    k = letter_at(s, c)
    l = letter_at(s, t0)
    if k == 0:
        v = s
    elif k == 3:
        v = s
    else:
        bit = (0 | native.shifted(1, (t0)))
        s0 = (bit, 0)
        v = ((s0[0] ^ s[0]), (s0[1] ^ s[1]))
    if l == 0:
        v1 = v
    elif l == 1:
        v1 = v
    else:
        bit1 = (0 | native.shifted(1, (c)))
        s1 = (0, bit1)
        v1 = ((s1[0] ^ v[0]), (s1[1] ^ v[1]))
    return (v1, (sopp(term0[1]) if cnot_negates(k, l) else term0[1]))

def sandwich(k, term0):
    def f1(pat):
        s = string_of(pat[1])
        half_way = ((s[0] ^ term0[0][0]), (s[1] ^ term0[0][1]))
        k0 = (native.times(turns(pat[1], term0[0]), 3))
        ab = stimes(term0[1], pat[0])
        def f(pat0):
            k1 = (k0 + turns(pat0[1], half_way))
            if (k1 & 1 == 1):
                v = ()
            else:
                s1 = string_of(pat0[1])
                v = ((((s1[0] ^ half_way[0]), (s1[1] ^ half_way[1])), stimes(ab, (sopp(pat0[0]) if ((k1 >> 1) & 1 == 1) else pat0[0]))), ())
            return v
        return flat_map(f, k)
    return flat_map(f1, k)

def square(n0, b):
    def sparse(s):
        return filter((lambda x: ((False if x[1] == 0 else (False if x[1] == 1 else True)) if x[1] == 0 else ((False if x[1] == 0 else (False if x[1] == 1 else True)) if x[1] == 3 else True))), letters(n0, s))
    return normalize(sandwich(map((lambda t0: (t0[1], sparse(t0[0]))), b), (no_letters, one)))

half = of_Q((1, 2))

half_root = (((1, 2), 2), ())

def gate_combination(g, q0):
    if g[0] == 0:
        return (((half_root, ((q0, 1), ())), ((half_root, ((q0, 3), ())), ())),)
    if g[0] == 3:
        return (((one, ((q0, g[1]), ())), ()),)
    return ()

def with_control(c, k):
    def f(pat):
        b = stimes(half, pat[0])
        return ((b, pat[1]), ((sopp(b), ((c, 3), pat[1])), ()))
    return ((half, ()), ((half, ((c, 3), ())), flat_map(f, k)))

def entry(default, l, i):
    while True:
        native.tick()
        if not l:
            return default(i)
        if (i == l[0][0]):
            return l[0][1]
        l = l[1]
        continue

def recall(default, k, i):
    if (k[0] >> (i) & 1 == 1):
        return ()
    return (entry(default, k[1], i),)

def replace(l, i, a):
    native.tick()
    if not l:
        return ((i, a), ())
    if (i == l[0][0]):
        return ((i, a), l[1])
    return (l[0], replace(l[1], i, a))

def learn(k, i, a):
    return ((k[0] & ~native.shifted(1, (i))), replace(k[1], i, a))

defaults = (0, ())

def follows(default, eqb0, k, more):
    if (forallb((lambda pat: (True if (k[0] >> (pat[0]) & 1 == 1) else eqb0(pat[1])(entry(default, more[1], pat[0])))), k[1]) if subset(more[0], k[0]) else False):
        return forallb((lambda pat1: (True if (k[0] >> (pat1[0]) & 1 == 1) else eqb0(entry(default, k[1], pat1[0]))(pat1[1]))), more[1])
    return False

def try_evaluate(value, e):
    native.tick()
    if e[0] == 0:
        return value(e[1])
    if e[0] == 1:
        return (e[1],)
    if e[0] == 2:
        v = try_evaluate(value, e[1])
        if v:
            return ((1 if (v[0] == 0) else 0),)
        return ()
    v1 = try_evaluate(value, e[2])
    if v1:
        v2 = try_evaluate(value, e[3])
        if v2:
            return (operate(e[1], v1[0], v2[0]),)
        return ()
    return ()

def hadamard(q0, t0):
    s = t0[0]
    v = letter_at(s, q0)
    if v == 0:
        return t0
    if v == 2:
        return (s, sopp(t0[1]))
    bit = (0 | native.shifted(1, (q0)))
    s0 = (bit, bit)
    return (((s0[0] ^ s[0]), (s0[1] ^ s[1])), t0[1])

def phase(q0, t0):
    s = t0[0]
    v = letter_at(s, q0)
    if v == 1:
        bit = (0 | native.shifted(1, (q0)))
        s0 = (0, bit)
        return (((s0[0] ^ s[0]), (s0[1] ^ s[1])), sopp(t0[1]))
    if v == 2:
        bit1 = (0 | native.shifted(1, (q0)))
        s1 = (0, bit1)
        return (((s1[0] ^ s[0]), (s1[1] ^ s[1])), t0[1])
    return t0

def pauli_gate(l, q0, t0):
    if (letter_turns(l, letter_at(t0[0], q0)) & 1 == 1):
        return (t0[0], sopp(t0[1]))
    return t0

def rotate(cos, sin, p, t0):
    s = t0[0]
    a = t0[1]
    k = turns(p, s)
    if (k & 1 == 1):
        s0 = string_of(p)
        return ((s, stimes(cos, a)), ((((s0[0] ^ s[0]), (s0[1] ^ s[1])), stimes(sin, (a if ((k >> 1) & 1 == 1) else sopp(a)))), ()))
    return (t0, ())

def damp(gamma, keep, q0, t0):
    s = t0[0]
    a = t0[1]
    v = letter_at(s, q0)
    if v == 0:
        return (t0, ())
    if v == 3:
        lost = stimes(gamma, a)
        bit = (0 | native.shifted(1, (q0)))
        s0 = (0, bit)
        return ((((s0[0] ^ s[0]), (s0[1] ^ s[1])), lost), ((s, sminus(a, lost)), ()))
    return ((s, stimes(keep, a)), ())

def flip_chance(errors, s):
    while True:
        native.tick()
        if not errors:
            return (0, 1)
        if (turns(errors[0][1], s) & 1 == 1):
            return qplus0(errors[0][0], flip_chance(errors[1], s))
        errors = errors[1]
        continue

def noise(errors, t0):
    p = flip_chance(errors, t0[0])
    if (p[0] == 0):
        return t0
    return (t0[0], stimes(of_Q(qminus((1, 1), qmult((2, 1), p))), t0[1]))

def mix(rest, qs, t0):
    if blank_on(qs, t0[0]):
        return t0
    return (t0[0], stimes(rest, t0[1]))

def commuting(p):
    v = (lambda t0: (False if (turns(p, t0[0]) & 1 == 1) else True))
    return (lambda x: filter(v, x))

def times_commuting(p, pat):
    s = pat[0]
    k = turns(p, s)
    if (k & 1 == 1):
        return ()
    s0 = string_of(p)
    return ((((s0[0] ^ s[0]), (s0[1] ^ s[1])), (sopp(pat[1]) if ((k >> 1) & 1 == 1) else pat[1])), ())

def spread(f, a):
    return normalize(flat_map(f, a))

def signed_surd(roots, x):
    if qle_bool((0, 1), x):
        return root(roots, x)
    return option_map(sopp, root(roots, ((-x[0]), x[1])))

def adjoint(roots, a):
    if a[0] == 0:
        cs = a[1]
        g = a[2]
        q0 = a[3]
        if not cs:
            if g[0] == 0:
                v = (lambda x: hadamard(q0, x))
                return ((lambda x1: map(v, x1)),)
            if g[0] == 1:
                v1 = (lambda x2: phase(q0, x2))
                return ((lambda x3: map(v1, x3)),)
            if g[0] == 2:
                v2 = ((q0, 3), ())
                v3 = (lambda x4: rotate(half_root, half_root, v2, x4))
                return ((lambda x5: spread(v3, x5)),)
            v4 = (lambda x6: pauli_gate(g[1], q0, x6))
            return ((lambda x7: map(v4, x7)),)
        if not cs[1]:
            if g[0] == 3:
                if g[1] == 1:
                    v5 = (lambda x8: cnot(cs[0], q0, x8))
                    return ((lambda x9: map(v5, x9)),)
                v6 = gate_combination(g, q0)
                if v6:
                    v7 = fold_right((lambda x10: lambda x11: with_control(x10, x11)), v6[0], cs)
                    v8 = (lambda x12: sandwich(v7, x12))
                    return ((lambda x13: spread(v8, x13)),)
                return ()
            v9 = gate_combination(g, q0)
            if v9:
                v10 = fold_right((lambda x14: lambda x15: with_control(x14, x15)), v9[0], cs)
                v11 = (lambda x16: sandwich(v10, x16))
                return ((lambda x17: spread(v11, x17)),)
            return ()
        v12 = gate_combination(g, q0)
        if v12:
            v13 = fold_right((lambda x18: lambda x19: with_control(x18, x19)), v12[0], cs)
            v14 = (lambda x20: sandwich(v13, x20))
            return ((lambda x21: spread(v14, x21)),)
        return ()
    if a[0] == 1:
        v15 = signed_surd(roots, a[1])
        if v15:
            v16 = signed_surd(roots, a[2])
            if v16:
                v17 = (lambda x22: rotate(v15[0], v16[0], a[3], x22))
                return ((lambda x23: spread(v17, x23)),)
            return ()
        return ()
    if a[0] == 2:
        v18 = root(roots, qminus((1, 1), a[1]))
        if v18:
            v19 = of_Q(a[1])
            v20 = (lambda x24: damp(v19, v18[0], a[2], x24))
            return ((lambda x25: spread(v20, x25)),)
        return ()
    if a[0] == 3:
        return (commuting(a[1]),)
    if a[0] == 4:
        v21 = ()
        v22 = (lambda x26: damp(one, v21, a[1], x26))
        return ((lambda x27: spread(v22, x27)),)
    if a[0] == 5:
        v23 = (lambda x28: noise(a[1], x28))
        return ((lambda x29: map(v23, x29)),)
    if a[0] == 6:
        v24 = of_Q(qminus((1, 1), a[1]))
        v25 = (lambda x30: mix(v24, a[2], x30))
        return ((lambda x31: map(v25, x31)),)
    return ((lambda a0: a0),)

def measured(p, a, b):
    return oscale(half, oplus(commuting(p)(oplus(a, b)), spread((lambda x: times_commuting(p, x)), oplus(a, oopp(b)))))

def tossed(p, a, b):
    return oplus(oscale(of_Q(qminus((1, 1), p)), a), oscale(of_Q(p), b))

def valid(n0, p):
    return forallb((lambda x: valid_action(n0, x)), actions_of(p))

def pull_back(post, t0):
    native.tick()
    if t0[0] == 0:
        return post(t0[1])
    if t0[0] == 1:
        v = pull_back(post, t0[3])
        if not v:
            return ()
        return t0[2]((v[0], v[1]))
    v1 = pull_back(post, t0[2])
    if not v1:
        v2 = pull_back(post, t0[3])
        if not v2:
            return ()
        return t0[1](normalize(()))(normalize((v2[0], v2[1])))
    return t0[1](normalize((v1[0], v1[1])))(normalize(pull_back(post, t0[3])))

def pull(post, t0):
    return normalize(pull_back(post, t0))

def unfold_actions(roots, default, rest, l, k):
    native.tick()
    if not l:
        return rest(k)
    a1 = l[0]
    l1 = l[1]
    def fork1(f1, v8):
        v9 = unfold_actions(roots, default, rest, l1, learn(k, v8, 0))
        if v9:
            v10 = unfold_actions(roots, default, rest, l1, learn(k, v8, 1))
            if v10:
                return ((2, f1, v9[0], v10[0]),)
            return ()
        return ()
    if a1[0] == 3:
        if a1[2]:
            return fork1((lambda x5: lambda x6: measured(a1[1], x5, x6)), a1[2][0])
        v11 = adjoint(roots, a1)
        if v11:
            v12 = unfold_actions(roots, default, rest, l1, k)
            if v12:
                return ((1, a1, v11[0], v12[0]),)
            return ()
        return ()
    if a1[0] == 7:
        return fork1((lambda x7: lambda x8: tossed(a1[1], x7, x8)), a1[2])
    if a1[0] == 8:
        v13 = try_evaluate((lambda x9: recall(default, k, x9)), a1[1])
        if v13:
            return unfold_actions(roots, default, rest, l1, learn(k, a1[2], v13[0]))
        return ()
    v14 = adjoint(roots, a1)
    if v14:
        v15 = unfold_actions(roots, default, rest, l1, k)
        if v15:
            return ((1, a1, v14[0], v15[0]),)
        return ()
    return ()

def unfold(roots, default, finish, p, k):
    native.tick()
    if not p:
        return option_map((lambda x3: (0, x3)), finish(k))
    v1 = try_evaluate((lambda x4: recall(default, k, x4)), p[0][0])
    if v1:
        if (v1[0] == 0):
            return unfold(roots, default, finish, p[1], k)
        return unfold_actions(roots, default, (lambda x5: unfold(roots, default, finish, p[1], x5)), p[0][1], k)
    return ()

def through_mask(n0, roots, pat, b):
    if (valid(n0, pat[1]) if probability(pat[0]) else False):
        v = unfold(roots, (lambda _: 0), (lambda _1: (0,)), pat[1], defaults)
        if v:
            return (tossed(pat[0], b, pull((lambda _2: b), v[0])),)
        return ()
    return ()

def masked_observable(roots, m, q0, p):
    if fits(m[1], p):
        return fold_right((lambda mask0: (lambda rest: (through_mask(m[1], roots, mask0, rest[0]) if rest else ()))), (((string_of(p), one), ()),), q0[3])
    return ()

def combined(x, c):
    return ssum((lambda pat: stimes(pat[1], x(pat[0]))), c)

def add_unknown(j, a, c):
    native.tick()
    if not c:
        return ((j, a), ())
    rest = c[1]
    i = c[0][0]
    if (i == j):
        b0 = splus(a, c[0][1])
        if not b0:
            return rest
        return ((i, b0), rest)
    return ((i, c[0][1]), add_unknown(j, a, rest))

def equation_at(system, i):
    v = find0((i + 1), system)
    if v:
        return v[0]
    return ((), (), (), (0, 1))

def substitute(system, c):
    def f2(pat):
        def f1(row0):
            def f(pat0):
                v = stimes(pat[1], pat0[1])
                return (lambda x: add_unknown(pat0[0], v, x))
            v1 = equation_at(system, pat[0])
            return fold_right(f, row0, v1[1])
        return f1
    return fold_right(f2, (), c)

def errors_after(system, eqs, k):
    native.tick()
    if k == 0:
        def f(i):
            v = equation_at(system, i)
            return v[2]
        return f
    x = errors_after(system, eqs, (k - 1))
    next = table_of(map((lambda e: combined(x, e[1])), eqs))
    def f1(i1):
        v1 = find0((i1 + 1), next)
        return (v1[0] if v1 else ())
    return f1

def spread0(system, c):
    def f(pat):
        v = equation_at(system, pat[0])
        return stimes(magnitude(pat[1]), of_Q(v[3]))
    return ssum(f, c)

def satisfied(system, size0, e):
    if forallb((lambda pat: (pat[0] < size0)), e[1]):
        def f(j):
            v = equation_at(system, j)
            return v[2]
        return seqb(e[2], splus(e[0], combined(f, e[1])))
    return False

def settles(system, rounds, errors, i, e):
    if (e[3][0] == 0):
        v = errors(i)
        if not v:
            def f(pat):
                v1 = equation_at(system, pat[0])
                return (v1[3][0] == 0)
            return forallb(f, e[1])
        return False
    if qpositive(e[3]):
        return sltb(spread0(system, iter(rounds, (lambda x: substitute(system, x)), e[1])), of_Q(e[3]))
    return False

def solved(rounds, eqs):
    system = table_of(eqs)
    size0 = length(eqs)
    errors = errors_after(system, eqs, rounds)
    return forallb((lambda pat: (settles(system, rounds, errors, pat[0], pat[1]) if satisfied(system, size0, pat[1]) else False)), numbered(eqs))

def after_action(touched, a):
    if a[0] == 4:
        return (touched & ~native.shifted(1, (a[1])))
    return (touched | set_of(action_qubits(a)))

def after_instruction(touched, pat):
    taken = fold_left((lambda x: lambda x1: after_action(x, x1)), pat[1], touched)
    if pat[0][0] == 1:
        if pat[0][1] > 0:
            if pat[0][1] == 1:
                return taken
            return (touched | taken)
        return (touched | taken)
    return (touched | taken)

def touched_after(p, touched):
    return fold_left((lambda x: lambda x1: after_instruction(x, x1)), p, touched)

def name_code(x):
    if x[0] == 0:
        return ((native.times(3, x[1])) + 1)
    if x[0] == 1:
        return ((native.times(3, x[1])) + 2)
    if x[0] == 2:
        return ((native.times(3, x[1])) + 3)
    return 0

def change_key(x):
    return (native.times(2, name_code(x)))

def use_key(x):
    return ((native.times(2, name_code(x))) + 1)

def footprint_of(q0, t0):
    changed = changes(q0, t0)
    read0 = reads(t0)
    return (set_of(app(map(use_key, changed), map(change_key, read0))), set_of(app(map(change_key, changed), map(use_key, app(changed, read0)))), has_label(t0))

no_footprint = (0, 0, False)

def footprints_of(m, q0):
    return table_of(map((lambda x: footprint_of(q0, x)), net(m)))

def footprint_at(fs, i):
    v = find0((i + 1), fs)
    if v:
        return v[0]
    return no_footprint

def independent(fs, i, j):
    v = footprint_at(fs, i)
    v1 = footprint_at(fs, j)
    return ((v[1] & v1[0]) == 0)

def ordered(q0, fs, i, j):
    if (True if q0[6] else (i == j)):
        return True
    if independent(fs, i, j):
        return False
    return True

def event_at(es, e):
    v = find0((e + 1), es)
    if v:
        return v[0]
    return (b'', 0)

def members_within(fuel, s):
    native.tick()
    if fuel == 0:
        return ()
    if (s == 0):
        return ()
    e = (max(int.bit_length(s) - 1, 0))
    return ((e), members_within((fuel - 1), (s & ~native.shifted(1, e))))

def members(s):
    return members_within((((max(int.bit_length(s) - 1, 0))) + 1), s)

def scramble(x):
    y = (native.remainder((native.times((native.plus(x, 1)), 1181783497276652981)), 2305843009213693951))
    return (native.remainder((native.times(y, (y ^ (y >> 29)))), 2305843009213693951))

def hash_text(s):
    native.tick()
    if not s:
        return 0
    return scramble((native.plus((native.times(256, hash_text(s[1:]))), (s[0]))))

def total(f, l):
    return fold_right((lambda a: (lambda t0: (native.plus(f(a), t0)))), 0, l)

def gather(keys, ps):
    return fold_right((lambda p: (lambda past: ((p[1] | past) if (keys >> (p[0]) & 1 == 1) else past))), 0, ps)

def stamp(now, key0, ps):
    native.tick()
    if not ps:
        return ((key0, now), ())
    p = ps[0]
    if (key0 == p[0]):
        return ((key0, (p[1] | now)), ps[1])
    if (key0 < p[0]):
        return ((key0, now), ps)
    return (p, stamp(now, key0, ps[1]))

def next_pasts(keys, now, gone, ps):
    kept = filter((lambda p: (False if (gone >> (p[0]) & 1 == 1) else True)), ps)
    if (now == 0):
        return kept
    return fold_right((lambda x: lambda x1: stamp(now, x, x1)), kept, members((keys & ~gone)))

def pasts_eqb(ps, ps_):
    while True:
        native.tick()
        if not ps:
            if not ps_:
                return True
            return False
        if not ps_:
            return False
        if ((ps[0][1] == ps_[0][1]) if (ps[0][0] == ps_[0][0]) else False):
            ps, ps_ = ps[1], ps_[1]
            continue
        return False

def causes(q0, f, label, h):
    if q0[4]:
        if (True if f[2] else (label == b'')):
            return (h[0],)
        return ()
    if ((f[0] & h[2]) == 0):
        return (gather(f[0], h[3]),)
    return ()

def is_new(es, label, past, h, e):
    found = event_at(es, e)
    if (False if (h[0] >> (e) & 1 == 1) else (found[1] == past)):
        return (found[0] == label)
    return False

def advances(q0, fs, es, i, label, h, h_):
    f = footprint_at(fs, i)
    new = (h_[0] & ~h[0])
    v = causes(q0, f, label, h)
    if v:
        if (label == b''):
            v1 = ((h_[1] == h[1]) if (h_[0] == h[0]) else False)
        else:
            e = ((max(int.bit_length(new) - 1, 0)))
            v1 = ((h_[1] == (h[1] + 1)) if ((h_[0] == (h[0] | native.shifted(1, (e)))) if is_new(es, label, v[0], h, e) else False) else False)
        if v1:
            if q0[4]:
                return True
            if subset(h[2], h_[2]):
                return pasts_eqb(h_[3], next_pasts(f[1], (v[0] | new), h_[2], h[3]))
            return False
        return False
    return False

def below0(x, y):
    return (y[1][1] >> (x[0]) & 1 == 1)

def vertex_of(es, e):
    found = event_at(es, e)
    return (e, found, hash_text(found[0]))

def influence(x, y):
    if below0(y, x):
        return (native.times(3, y[2]))
    if below0(x, y):
        return (native.shifted(y[2], 30))
    return 0

def recolour(l, x):
    return (x[0], x[1], scramble((native.plus(x[2], total((lambda x1: influence(x, x1)), l)))))

def refine(l):
    return map((lambda x: recolour(l, x)), l)

def outline_of(es, s):
    l = refine(refine(map((lambda x: vertex_of(es, x)), members(s))))
    return (total((lambda v: v[2]), l), l)

def alike_vertices(x, y):
    if (x[2] == y[2]):
        return (x[1][0] == y[1][0])
    return False

def compatible(p, p_):
    if eqb(below0(p[0], p_[0]), below0(p[1], p_[1])):
        return eqb(below0(p_[0], p[0]), below0(p_[1], p[1]))
    return False

def pairs_off(l, done, l_):
    native.tick()
    if not l:
        if not l_:
            return True
        return False
    x = l[0]
    def try1(tried, untried, try1):
        native.tick()
        if not untried:
            return False
        y1 = untried[0]
        done_1 = ((x, y1), done)
        if alike_vertices(x, y1):
            v2 = (x, y1)
            v3 = (pairs_off(l[1], done_1, rev_append(tried, untried[1])) if forallb((lambda x2: compatible(v2, x2)), done_1) else False)
        else:
            v3 = False
        if v3:
            return True
        return try1((y1, tried), untried[1], try1)
    return try1((), l_, try1)

def matches(a, b):
    if (a[0] == b[0]):
        return pairs_off(a[1], (), b[1])
    return False

def past_through(es, pairs):
    def f1(p):
        def f(past):
            v = event_at(es, p[0])
            return ((v[1] | native.shifted(1, (p[0]))) | past)
        return f
    return fold_right(f1, 0, pairs)

def add_events(into, es, j, labels):
    while True:
        native.tick()
        if not labels:
            return es
        v = find0((j + 1), into)
        es, j, labels = put(es, j, (labels[0], past_through(es, (v[0] if v else ())))), (j + 1), labels[1]
        continue

def drawn_events(d):
    return add_events(group_by((lambda p: p[1]), d[1]), empty, 0, d[0])

def drawn_set(d):
    return set_of(seq(0, length(d[0])))

def drawn_outline(d):
    return outline_of(drawn_events(d), drawn_set(d))

def well_drawn(d):
    if forallb((lambda p: (p[0] < p[1])), d[1]):
        return forallb((lambda l: (False if (l == b'') else True)), d[0])
    return False

def covers(ds, os):
    outlines = map(drawn_outline, os)
    if (forallb(well_drawn, os) if forallb(well_drawn, ds) else False):
        def f(d):
            v = drawn_outline(d)
            return existsb((lambda x: matches(v, x)), outlines)
        return forallb(f, ds)
    return False

def none_match(l):
    native.tick()
    if not l:
        return True
    if existsb((lambda x1: matches(l[0], x1)), l[1]):
        return False
    return none_match(l[1])

def bucket(size0, a):
    return ((native.remainder(a[0], ((size0 + 1)))))

def distinct(ds):
    size0 = length(ds)
    buckets = group_by((lambda x: bucket(size0, x)), map(drawn_outline, ds))
    if forallb(well_drawn, ds):
        def f(k):
            v = find0((k + 1), buckets)
            return none_match((v[0] if v else ()))
        return forallb(f, seq(0, (size0 + 1)))
    return False

def signature(es, e):
    def hash(e0):
        v = event_at(es, e0)
        return hash_text(v[0])
    v1 = event_at(es, e)
    return (native.plus(scramble(hash(e)), total(hash, members(v1[1]))))

def occurrences(x, l):
    return length(filter((lambda x1: (x == x1)), l))

def target_of(d):
    v = drawn_events(d)
    return (drawn_outline(d), map((lambda x: signature(v, x)), members(drawn_set(d))))

def survey_of(m, q0, all):
    es = table_of(all)
    if q0[0][0] == 0:
        needed = length(all)
        return (footprints_of(m, q0), es, numbered(all), table_of(map((lambda x: signature(es, x)), seq(0, needed))), ((map(target_of, q0[0][1]),) if forallb(well_drawn, q0[0][1]) else ()))
    os = ()
    return (footprints_of(m, q0), es, numbered(all), table_of(map((lambda x1: signature(es, x1)), seq(0, 0))), ((map(target_of, os),) if forallb(well_drawn, os) else ()))

def signature_in(x, e):
    v = find0((e + 1), x[3])
    if v:
        return v[0]
    return signature(x[1], e)

def shows_diagram(x, s, d):
    if well_drawn(d):
        return matches(outline_of(x[1], s), drawn_outline(d))
    return False

def is_asked(q0, x, h):
    if q0[0][0] == 0:
        if x[4]:
            size0 = length(members(h[0]))
            v = filter((lambda t0: (length(t0[1]) == size0)), x[4][0])
            if not v:
                return (False,)
            ours = outline_of(x[1], h[0])
            return (existsb((lambda t1: matches(ours, t1[0])), (v[0], v[1])),)
        return ()
    if q0[0][0] == 1:
        return ((h[1] <= q0[0][1]),)
    return (True,)

def exceeds(x, ts, s, new):
    ours = map((lambda x1: signature_in(x, x1)), members((s | native.shifted(1, (new)))))
    def f(t0):
        def too_often(sign):
            return (occurrences(sign, t0[1]) < occurrences(sign, ours))
        return (True if too_often(signature_in(x, new)) else existsb(too_often, ours))
    return forallb(f, ts)

def beyond(q0, x, h, i, label):
    if (label == b''):
        return False
    if q0[0][0] == 0:
        if x[4]:
            v = causes(q0, footprint_at(x[0], i), label, h)
            if v:
                def sought(pat):
                    if (pat[1][1] == v[0]):
                        return is_new(x[1], label, v[0], h, pat[0])
                    return False
                v1 = find(sought, x[2])
                if v1:
                    return exceeds(x, x[4][0], h[0], v1[0][0])
                return False
            return False
        return False
    if q0[0][0] == 1:
        return (q0[0][1] <= h[1])
    return False

def earlier(t0, l):
    native.tick()
    if not l:
        return ()
    if (l[0] == t0):
        return ()
    return (l[0], earlier(t0, l[1]))

def list_eqb(eqb0, l, l_):
    while True:
        native.tick()
        if not l:
            if not l_:
                return True
            return False
        if not l_:
            return False
        if eqb0(l[0])(l_[0]):
            l, l_ = l[1], l_[1]
            continue
        return False

def initially(m, v):
    return nth(v, m[3], 0)

def try_holds(m, k, e):
    v = (lambda x: initially(m, x))
    v1 = try_evaluate((lambda x1: recall(v, k, x1)), e)
    if v1:
        return ((False if (v1[0] == 0) else True),)
    return ()

def try_text(m, k, pieces):
    native.tick()
    if not pieces:
        return (b'',)
    rest = pieces[1]
    if pieces[0][0] == 0:
        if not rest:
            return (pieces[0][1],)
        v = try_text(m, k, rest)
        if v:
            return ((native.joined(pieces[0][1], v[0])),)
        return ()
    v1 = recall((lambda x: initially(m, x)), k, pieces[0][1])
    if v1:
        v2 = try_text(m, k, rest)
        if v2:
            return ((native.joined(piece_text((lambda _: v1[0]), (1, pieces[0][1])), v2[0])),)
        return ()
    return ()

def try_label(m, k, cs):
    while True:
        native.tick()
        if not cs:
            return (b'',)
        v = try_holds(m, k, cs[0][0])
        if v:
            if v[0]:
                return try_text(m, k, cs[0][1])
            cs = cs[1]
            continue
        return ()

def try_fact(m, watch, n0, f):
    if f[0] == 0:
        return recall((lambda x: initially(m, x)), n0[1], f[1])
    if f[0] == 1:
        return ((1 if (n0[0] >> (f[1]) & 1 == 1) else 0),)
    if f[0] == 2:
        return ((1 if forallb((lambda p: eqb((n0[0] >> (p) & 1 == 1), member(p, f[1]))), seq(0, m[0])) else 0),)
    v = find((lambda x1: list_eqb((lambda x2: lambda x3: (x2 == x3)), f[1], x1[0])), combine(watch, n0[2]))
    if v:
        return ((1 if v[0][1] else 0),)
    return ()

def rule_of(pat):
    t0 = pat[1]
    return (pat[0], t0, set_of(t0[0]), (set_of(t0[1]) & ~set_of(t0[0])))

def has_tokens(n0, r):
    if subset(r[2], n0[0]):
        return ((r[3] & n0[0]) == 0)
    return False

def enabled_rules(m, q0, n0, deep0, rules):
    while True:
        native.tick()
        if not rules:
            return ((),)
        r = rules[0]
        rest = rules[1]
        if has_tokens(n0, r):
            if member(r[0], q0[2]):
                rules = rest
                continue
            if (deep0 if (has_label(r[1]) if q0[6] else False) else False):
                rules = rest
                continue
            v = try_holds(m, n0[1], r[1][2])
            if v:
                v1 = enabled_rules(m, q0, n0, deep0, rest)
                if v1:
                    return (((r, v1[0]) if v[0] else v1[0]),)
                return ()
            return ()
        rules = rest
        continue

def moves_tokens(watch, n0, r, n_):
    if (n_[0] == (set_of(r[1][1]) | (n0[0] & ~r[2]))):
        return list_eqb((lambda x: lambda x1: eqb(x, x1)), n_[2], map((lambda pat: (True if pat[1] else member(r[0], pat[0]))), combine(watch, n0[2])))
    return False

def setting_of(m, q0, watched, es, roots, nodes):
    return (map(rule_of, numbered(net(m))), watched, survey_of(m, q0, es), roots, table_of(nodes))

def wellformed(m):
    return forallb((lambda t0: ((0 < length(t0[0])) if (qpositive(t0[5]) if valid(m[1], t0[3]) else False) else False)), net(m))

def deep(q0, n0):
    if q0[0][0] == 1:
        return (n0[1][1] == q0[0][1])
    return False

def sleepers(q0, s, n0, enabled, i):
    return filter((lambda j: (False if ordered(q0, s[2][0], i, j) else True)), app(n0[3], earlier(i, enabled)))

def check_edge(q0, s, n0, r, sleeping, pat):
    l = pat[0]
    if pat[1]:
        v = find0((pat[1][0] + 1), s[4])
        if v:
            n_ = v[0]
            if ((set_of(n_[3]) == sleeping) if (subset(touched_after(r[1][3], n0[2]), n_[2]) if (advances(q0, s[2][0], s[2][1], r[0], l, n0[1], n_[1]) if moves_tokens(s[1], n0[0], r, n_[0]) else False) else False) else False):
                return (((l, n_[0][1]), (0, pat[1][0])),)
            return ()
        return ()
    if beyond(q0, s[2], n0[1], r[0], l):
        return (((l, n0[0][1]), (1,)),)
    return ()

def fate_of(m, r, edges, k):
    v = try_label(m, k, r[1][4])
    if v:
        def takes(pat):
            if (v[0] == pat[0][0]):
                if pat[1][0] == 0:
                    return follows((lambda x: initially(m, x)), (lambda x1: lambda x2: (x1 == x2)), pat[0][1], k)
                return True
            return False
        v1 = find(takes, edges)
        return ((v1[0][1] if v1 else (2,)),)
    return ()

def share_of(q0, enabled, r):
    if q0[6]:
        return qtimes(r[1][5], qinv(fold_right((lambda r0: (lambda total0: qplus0(r0[1][5], total0))), (0, 1), enabled)))
    return r[1][5]

def without_repeats(l):
    while True:
        native.tick()
        if not l:
            return ()
        rest = l[1]
        if member(l[0], rest):
            l = rest
            continue
        return (l[0], without_repeats(rest))

def check_move(m, q0, s, n0, enabled, r):
    edges = entry((lambda _: ()), n0[4], r[0])
    v = set_of(sleepers(q0, s, n0, map((lambda r0: r0[0]), enabled), r[0]))
    v1 = map_all((lambda x: check_edge(q0, s, n0, r, v, x)), edges)
    if v1:
        v2 = unfold(s[3], (lambda x1: initially(m, x1)), (lambda x2: fate_of(m, r, v1[0], x2)), r[1][3], n0[0][1])
        if v2:
            return ((r[0], share_of(q0, enabled, r), without_repeats(flat_map((lambda e: ((e[1][1], ()) if e[1][0] == 0 else ())), v1[0])), v2[0]),)
        return ()
    return ()

def expand(m, q0, s, n0):
    v = enabled_rules(m, q0, n0[0], deep(q0, n0), s[0])
    if v:
        enabled = v[0]
        v1 = map_all((lambda x: check_move(m, q0, s, n0, enabled, x)), filter((lambda r: (False if member(r[0], n0[3]) else True)), enabled))
        if v1:
            return ((n0, enabled, v1[0]),)
        return ()
    return ()

def is_root(m, s, n0):
    if (list_eqb((lambda x3: lambda x4: eqb(x3, x4)), n0[0][2], map((lambda _: False), s[1])) if (follows((lambda x: initially(m, x)), (lambda x1: lambda x2: (x1 == x2)), n0[0][1], defaults) if (n0[0][0] == set_of((m[0], ()))) else False) else False):
        if n0[1][0] == 0:
            if n0[1][1] == 0:
                if n0[1][2] == 0:
                    if not n0[1][3]:
                        if not n0[3]:
                            return True
                        return False
                    return False
                return False
            return False
        return False
    return False

def bucket0(size0, n0, p):
    return ((native.remainder((native.plus((native.plus((native.times((n0), 7919)), (native.times(p[0], 104729)))), (native.times(p[1], 31)))), (native.plus((native.times(2, (size0))), 1)))))

def index_of(quantities):
    size0 = length(quantities)
    return (size0, group_by((lambda x: bucket0(size0, x[1][0], (no_letters if not x[1][1] else x[1][1][0][0]))), numbered(quantities)))

def look_up(ix, n0, p):
    def f(x):
        if (x[1][0] == n0):
            v = compare_strings(p, (no_letters if not x[1][1] else x[1][1][0][0]))
            v1 = (True if v == 0 else False)
        else:
            v1 = False
        return v1
    v2 = find0((bucket0(ix[0], n0, p) + 1), ix[1])
    return find(f, (v2[0] if v2 else ()))

def eliminate(fuel, ix, n0, a):
    native.tick()
    if not a:
        return ((),)
    if fuel == 0:
        return ()
    v = look_up(ix, n0, a[0][0])
    if v:
        if not v[0][1][1]:
            return ()
        if is_one(v[0][1][1][0][1]):
            v1 = eliminate((fuel - 1), ix, n0, oplus(oopp(oscale(a[0][1], v[0][1][1][1])), a[1]))
            if v1:
                return (((v[0], a[0][1]), v1[0]),)
            return ()
        return ()
    return ()

def express(m, s, ix, n0, a):
    v = find0((n0 + 1), s[4])
    if v:
        return eliminate(ix[0], ix, n0, prune(m[1], v[0][2], a))
    return ()

def amount_at(m, s, ix, n0, a):
    v = express(m, s, ix, n0, a)
    if v:
        return (ssum((lambda pat: stimes(pat[1], pat[0][1][2])), v[0]),)
    return ()

def arcs_of(vertices):
    return flat_map((lambda pat: flat_map((lambda f: map((lambda x: (pat[0], f, x)), f[2])), pat[1][2])), numbered(vertices))

def only_at(n0, a, f):
    if f[0] == 0:
        if (f[1] == n0):
            return a
        return ()
    return ()

def inflow(m, s, ix, a, a0):
    v = express(m, s, ix, a0[0], oscale(of_Q(a0[1][1]), pull((lambda x: only_at(a0[2], a, x)), a0[1][3])))
    if v:
        return (map((lambda pat: (pat[0][0], pat[1])), v[0]),)
    return ()

def equation_of(m, s, ix, incoming, x):
    v = find0((x[0] + 1), incoming)
    v1 = map_all((lambda x1: inflow(m, s, ix, x[1], x1)), (v[0] if v else ()))
    if v1:
        return (((initial_value(m[1], x[1]) if (x[0] == 0) else ()), concat(v1[0]), x[2], x[3]),)
    return ()

def check_quantities(m, s, ix, rounds, vertices, quantities):
    v = group_by((lambda a: a[2]), arcs_of(vertices))
    v1 = map_all((lambda x: equation_of(m, s, ix, v, x)), quantities)
    if v1:
        return solved(rounds, v1[0])
    return False

def probability_of(test, t0):
    return pull((lambda a: (unit_observable if test(a) else ())), t0)

def vanishes(m, s, ix, n0, a):
    v = amount_at(m, s, ix, n0, a)
    if v:
        if not v[0]:
            return True
        return False
    return False

def never_happens(m, s, ix, n0, f):
    return vanishes(m, s, ix, n0, probability_of((lambda a: (True if a[0] == 2 else False)), f[3]))

def silence(m, s, n0, r):
    def is_silent(k):
        v = try_label(m, k, r[1][4])
        if v:
            return ((v[0] == b''),)
        return ()
    v1 = unfold(s[3], (lambda x: initially(m, x)), is_silent, r[1][3], n0[0][1])
    if v1:
        return (probability_of((lambda silent: silent), v1[0]),)
    return ()

def surely_silent(m, s, n0, r, root0):
    if has_label(r[1]):
        v = silence(m, s, n0, r)
        if v:
            return dominant(prune(m[1], n0[2], oplus(v[0], oopp(square(m[1], root0)))))
        return False
    return True

def never_silent(m, s, ix, i, n0, r):
    v = silence(m, s, n0, r)
    if v:
        return vanishes(m, s, ix, i, v[0])
    return False

def goes_on(q0, v):
    if not v[1]:
        return False
    if q0[6]:
        return True
    if q0[5]:
        if deep(q0, v[0]):
            return False
        return True
    return False

def try_ending(m, q0, s, n0):
    def value(e):
        v = try_evaluate((lambda x: try_fact(m, s[1], n0, x)), e)
        if v:
            return ((False if (v[0] == 0) else True),)
        return ()
    v1 = value(m[7])
    if v1:
        def f(pat):
            v2 = value(pat[0])
            if v2:
                v3 = value(pat[1])
                v4 = (((v2[0], v3[0]),) if v3 else ())
            else:
                v4 = ()
            return v4
        v5 = map_all(f, q0[8])
        if v5:
            v6 = (lambda x1: initially(m, x1))
            v7 = map_all((lambda x2: recall(v6, n0[1], x2)), q0[9])
            if v7:
                return ((v1[0], v5[0], v7[0]),)
            return ()
        return ()
    return ()

def probe_of(m, q0, s, p):
    letters0 = combine(m[6], p)
    v = masked_observable(s[3], m, q0, flat_map((lambda x: (((x[0][1], x[1]), ()) if x[0][0] == 0 else ())), letters0))
    if v:
        return ((letters0, v[0]),)
    return ()

def with_bits(m, k, letters0, a):
    native.tick()
    if not letters0:
        return (a,)
    rest1 = letters0[1]
    if letters0[0][0][0] == 0:
        return with_bits(m, k, rest1, a)
    if letters0[0][1] == 0:
        return with_bits(m, k, rest1, a)
    if letters0[0][1] == 3:
        v1 = recall((lambda x1: initially(m, x1)), k, letters0[0][0][1])
        if v1:
            return with_bits(m, k, rest1, (a if (v1[0] == 0) else oopp(a)))
        return ()
    return ((),)

def read(m, s, ix, i, n0, pat):
    v = with_bits(m, n0[0][1], pat[0], pat[1])
    if v:
        return amount_at(m, s, ix, i, v[0])
    return ()

def check_sighting(q0, s, ds, x):
    v = find0((x[1] + 1), ds)
    if v:
        v1 = is_asked(q0, s[2], x[0])
        if v1:
            if v1[0]:
                return shows_diagram(s[2], x[0][0], v[0])
            return False
        return False
    return False

def check_role(m, q0, s, ix, sightings, probes, i, v):
    if v[0][5][0] == 0:
        v1 = find0((v[0][5][1] + 1), sightings)
        if v1:
            x = v1[0]
            if ((v[0][1][1] == x[0][1]) if (v[0][1][0] == x[0][0]) else False):
                if (False if goes_on(q0, v) else forallb((lambda x1: never_silent(m, s, ix, i, v[0], x1)), v[1])):
                    v2 = try_ending(m, q0, s, v[0][0])
                    if v2:
                        v3 = map_all((lambda x2: read(m, s, ix, i, v[0], x2)), probes)
                        if v3:
                            return (((x[1], v2[0], v3[0]),),)
                        return ()
                    return ()
                return ()
            return ()
        return ()
    if v[0][5][0] == 1:
        v4 = find((lambda r: (r[0] == v[0][5][1])), v[1])
        if v4:
            if surely_silent(m, s, v[0], v4[0], v[0][5][2]):
                return ((),)
            return ()
        return ()
    if v[0][5][0] == 2:
        if goes_on(q0, v):
            return ((),)
        return ()
    v5 = is_asked(q0, s[2], v[0][1])
    if v5:
        if v5[0]:
            return ()
        return ((),)
    return ()

def ledger(m, q0, s, ix, ds, sightings, vertices):
    v = table_of(ds)
    if forallb((lambda x: check_sighting(q0, s, v, x)), sightings):
        if forallb((lambda pat: forallb((lambda x1: never_happens(m, s, ix, pat[0], x1)), pat[1][2])), numbered(vertices)):
            v1 = map_all((lambda x2: probe_of(m, q0, s, x2)), words(m))
            if v1:
                table0 = table_of(sightings)
                return map_all((lambda pat1: check_role(m, q0, s, ix, table0, v1[0], pat1[0], pat1[1])), numbered(vertices))
            return ()
        return ()
    return ()

def rows_of(entries):
    return flat_map((lambda e: ((e[0], ()) if e else ())), entries)

def check_graph(m, q0, ds, e):
    s = setting_of(m, q0, e[6], e[0], e[1], e[2])
    ix = index_of(e[3])
    v = hd_error(e[2])
    if v:
        if (is_root(m, s, v[0]) if wellformed(m) else False):
            v1 = map_all((lambda x: expand(m, q0, s, x)), e[2])
            if v1:
                if check_quantities(m, s, ix, e[4], v1[0], e[3]):
                    return option_map(rows_of, ledger(m, q0, s, ix, ds, e[5], v1[0]))
                return ()
            return ()
        return ()
    return ()

def first_failure(f, l):
    def f1(x):
        v = f(x[1])
        return (False if v else True)
    return option_map((lambda p: p[0]), find(f1, numbered(l)))

def refusal(m, q0, c, e):
    s = setting_of(m, q0, e[6], e[0], e[1], e[2])
    ix = index_of(e[3])
    if wellformed(m):
        if existsb((lambda x: is_root(m, s, x)), firstn(1, e[2])):
            v = map_all((lambda x1: expand(m, q0, s, x1)), e[2])
            if v:
                vertices = v[0]
                if check_quantities(m, s, ix, e[4], vertices, e[3]):
                    v1 = ledger(m, q0, s, ix, map((lambda f: f[0]), c[0]), e[5], vertices)
                    if v1:
                        return (6, ())
                    return (5, ())
                v2 = group_by((lambda a: a[2]), arcs_of(vertices))
                v3 = first_failure((lambda x2: equation_of(m, s, ix, v2, x2)), e[3])
                if v3:
                    return (3, (v3[0],))
                return (4, ())
            return (2, first_failure((lambda x3: expand(m, q0, s, x3)), e[2]))
        return (1, ())
    return (0, ())

def letter_number(l):
    if l == 0:
        return 0
    if l == 1:
        return 1
    if l == 2:
        return 2
    return 3

def position_after(p, before):
    return fold_left((lambda i: (lambda l: ((native.times(4, i)) + letter_number(l)))), p, before)

def position(p):
    return position_after(p, 0)

def first_number(v):
    return hd((), v)

def nplus(u, v):
    native.tick()
    if not u:
        return v
    if not v:
        return u
    return (splus(u[0], v[0]), nplus(u[1], v[1]))

def nscale(c, v):
    return map((lambda x: stimes(c, x)), v)

def nsum(f, l):
    native.tick()
    if not l:
        return ()
    return nplus(f(l[0]), nsum(f, l[1]))

def neqb(u, v):
    native.tick()
    if not u:
        return forallb((lambda a1: (True if not a1 else False)), v)
    if not v:
        return forallb((lambda a2: (True if not a2 else False)), u)
    if seqb(u[0], v[0]):
        return neqb(u[1], v[1])
    return False

def ndot(u, v):
    native.tick()
    if not u:
        return ()
    if not v:
        return ()
    return splus(stimes(u[0], v[0]), ndot(u[1], v[1]))

def zplus(a, b):
    return (splus(a[0], b[0]), splus(a[1], b[1]))

def zminus(a, b):
    return (sminus(a[0], b[0]), sminus(a[1], b[1]))

def i_times_minus(a, b):
    return (sminus(b[1], a[1]), sminus(a[0], b[0]))

def conjugate_times(pat, pat0):
    return (splus(stimes(pat[0], pat0[0]), stimes(pat[1], pat0[1])), sminus(stimes(pat[0], pat0[1]), stimes(pat[1], pat0[0])))

def amplitude(v, x):
    while True:
        native.tick()
        if not v:
            return ((), ())
        if (v[0][0][0] == x):
            return (v[0][0][1], v[0][1])
        v = v[1]
        continue

def half_of(h, v):
    while True:
        native.tick()
        if not v:
            return ()
        if eqb((v[0][0][0] >> 0 & 1 == 1), h):
            return ((((v[0][0][0] >> 1), v[0][0][1]), v[0][1]), half_of(h, v[1]))
        v = v[1]
        continue

def stretched(d, v):
    return map((lambda pat: ((pat[0][0], stimes(d, pat[0][1])), stimes(d, pat[1]))), v)

def block(b, c, pairs):
    while True:
        native.tick()
        if not pairs:
            return ()
        pairs0 = pairs[1]
        v = half_of(b, pairs[0][0])
        if not v:
            pairs = pairs0
            continue
        v1 = half_of(c, pairs[0][1])
        if not v1:
            pairs = pairs0
            continue
        return (((v[0], v[1]), (v1[0], v1[1])), block(b, c, pairs0))

def zip_with(f, l, l_):
    native.tick()
    if not l:
        return ()
    if not l_:
        return ()
    return (f(l[0])(l_[0]), zip_with(f, l[1], l_[1]))

def elements(n0, pairs):
    native.tick()
    if n0 == 0:
        def f(pat):
            v = conjugate_times(amplitude(pat[0], 0), amplitude(pat[1], 0))
            return (lambda x: zplus(v, x))
        return (fold_right(f, ((), ()), pairs), ())
    n1 = (n0 - 1)
    a = elements(n1, block(False, False, pairs))
    b = elements(n1, block(False, True, pairs))
    c = elements(n1, block(True, False, pairs))
    d = elements(n1, block(True, True, pairs))
    return app(zip_with((lambda x1: lambda x2: zplus(x1, x2)), a, d), app(zip_with((lambda x3: lambda x4: zplus(x3, x4)), b, c), app(zip_with((lambda x5: lambda x6: i_times_minus(x5, x6)), c, b), zip_with((lambda x7: lambda x8: zminus(x7, x8)), a, d))))

def expand0(n0, s):
    if forallb((lambda pat: nonneg(pat[0])), s):
        return (map((lambda p: p[0]), elements(n0, map((lambda pat1: (stretched(pat1[0], pat1[1]), pat1[1])), s))),)
    return ()

def held_qubits(registers):
    return flat_map((lambda r: ((r[1], ()) if r[0] == 0 else ())), registers)

def score(m, y, i, vs, given):
    native.tick()
    if not vs:
        return (((), ()),)
    v4 = vs[0]
    vs1 = vs[1]
    if not given:
        if forallb((lambda a1: (True if not a1 else False)), v4):
            return score(m, y, (i + 1), vs1, given)
        return ()
    if (given[0][0][0] == i):
        v5 = expand0(width(m), given[0][0][1])
        if v5:
            v6 = expand0(width(m), given[0][1])
            if v6:
                if neqb(y, nplus(v4, v6[0])):
                    v7 = score(m, y, (i + 1), vs1, given[1])
                    if v7:
                        return ((nplus(v5[0], v7[0][0]), splus(ndot(v5[0], v4), v7[0][1])),)
                    return ()
                return ()
            return ()
        return ()
    if forallb((lambda a2: (True if not a2 else False)), v4):
        return score(m, y, (i + 1), vs1, given)
    return ()

def bracket(m, vs, c):
    v = score(m, c[0], 0, vs, c[1])
    if v:
        if neqb(v[0][0], (one, ())):
            all = ssum(first_number, vs)
            return ((v[0][1], (all if sltb(all, first_number(c[0])) else first_number(c[0]))),)
        return ()
    return ()

def bracket_all(m, views, cs):
    native.tick()
    if not views:
        return (((), ()),)
    if not cs:
        return ()
    v = bracket(m, views[0], cs[0])
    if v:
        v1 = bracket_all(m, views[1], cs[1])
        if v1:
            return ((splus(v[0][0], v1[0][0]), splus(v[0][1], v1[0][1])),)
        return ()
    return ()

def word_xor(p, g):
    native.tick()
    if not p:
        return p
    if not g:
        return p
    return (letter_xor(p[0], g[0]), word_xor(p[1], g[1]))

def word_turns(p, g):
    native.tick()
    if not p:
        return 0
    if not g:
        return 0
    return (letter_turns(p[0], g[0]) + word_turns(p[1], g[1]))

def word_eqb(p, g):
    while True:
        native.tick()
        if not p:
            if not g:
                return True
            return False
        if not g:
            return False
        if (letter_number(p[0]) == letter_number(g[0])):
            p, g = p[1], g[1]
            continue
        return False

def group_of(n0, stabilizers):
    native.tick()
    if not stabilizers:
        return ((repeat(0, n0), 0), ())
    others = group_of(n0, stabilizers[1])
    def f(pat):
        p1 = word_xor(pat[0], stabilizers[0][1])
        return (p1, (((2 if stabilizers[0][0] else 0) + word_turns(p1, stabilizers[0][1])) + pat[1]))
    return app(others, map(f, others))

def real_part(p, k):
    if (k & 1 == 1):
        return ()
    if ((k >> 1) & 1 == 1):
        return sopp(p)
    return p

def expectations(n0, rho):
    if rho[0] == 0:
        return (rho[1],)
    if forallb((lambda term0: forallb((lambda s: (length(s[1]) == n0)), term0[1])), rho[1]):
        def f(pat):
            p0 = of_Q(pat[0])
            return map((lambda pat0: (pat0[0], real_part(p0, pat0[1]))), group_of(n0, pat[1]))
        return (flat_map(f, rho[1]),)
    return ()

def check_side(m, side, v):
    if side:
        v1 = expectations(width(m), side[0][1])
        if v1:
            by_word = group_by((lambda x: position(x[0])), v1[0])
            def value(p0):
                v2 = find0((position(p0) + 1), by_word)
                return ssum((lambda pat: (pat[1] if word_eqb(p0, pat[0]) else ())), (v2[0] if v2 else ()))
            if is_positive(first_number(v)):
                v3 = sminus(side[0][0], first_number(v))
                if not v3:
                    return neqb(nscale(first_number(v), map(value, words(m))), v)
                return False
            return False
        return False
    v4 = first_number(v)
    if not v4:
        return True
    return False

def ratio(part, whole):
    return (part, part, whole)

def at_most(x, r):
    return sleb(r[1], stimes(of_Q(x), r[2]))

def at_least(x, r):
    return sleb(stimes(of_Q(x), r[2]), r[0])

def exceeds0(x, r):
    return sltb(stimes(of_Q(x), r[2]), r[0])

def inside(b, r):
    if at_least(b[0], r):
        return at_most(b[1], r)
    return False

def decides(epsilon, passes, r):
    if passes:
        return at_most(epsilon, r)
    return exceeds0(epsilon, r)

def all_at_most(x, rs):
    if qle_bool((0, 1), x):
        return forallb((lambda x1: at_most(x, x1)), rs)
    return False

def largest_inside(b, rs):
    if (True if qle_bool(b[0], (0, 1)) else existsb((lambda x: at_least(b[0], x)), rs)):
        return all_at_most(b[1], rs)
    return False

def largest_decides(epsilon, passes, rs):
    if passes:
        return all_at_most(epsilon, rs)
    return existsb((lambda x: exceeds0(epsilon, x)), rs)

def distance_range(m, parts, cs):
    w1 = ssum((lambda p: first_number(p[0])), parts)
    w0 = ssum((lambda p1: first_number(p1[1])), parts)
    if not w1:
        return (ratio((), one),)
    if is_positive(w1):
        if not w0:
            return (ratio(one, one),)
        if is_positive(w0):
            v = bracket_all(m, map((lambda p2: (nscale(w0, p2[0]), (nscale(w1, p2[1]), ()))), parts), cs)
            if v:
                w = stimes(w1, w0)
                return ((sminus(v[0][0], w), sminus(v[0][1], w), w),)
            return ()
        return ()
    return ()

def check_guessing(m, count, views, cs, b):
    columns = nsum((lambda x: map(first_number, x)), views)
    totals = map((lambda i: nth(i, columns, ())), seq(0, count))
    w = ssum((lambda t0: t0), totals)
    if (largest_inside(b[1], map((lambda t1: ratio(t1, w)), totals)) if is_positive(w) else False):
        v = bracket_all(m, views, cs)
        if v:
            return inside(b[0], (v[0][0], v[0][1], w))
        return False
    return False

v = (lambda x: lambda x1: (x == x1))
same_value = (lambda x2: lambda x3: list_eqb(v, x2, x3))

def all_different(values):
    while True:
        native.tick()
        if not values:
            return True
        if existsb(same_value(values[0]), values[1]):
            return False
        values = values[1]
        continue

def added_up(select, rows):
    return nsum((lambda r: r[2]), filter((lambda r1: select(r1[1])), rows))

def sides_of(rows):
    return (added_up((lambda e: e[0]), rows), added_up((lambda e1: (False if e1[0] else True)), rows))

def check_share(rows, pat):
    def weight(select):
        return first_number(added_up((lambda e: select(nth(pat[0], e[1], (False, False)))), rows))
    whole = weight((lambda p: p[1]))
    if is_positive(whole):
        return inside(pat[1], ratio(weight((lambda pat0: (pat0[1] if pat0[0] else False))), whole))
    return False

def by_value(values, rows):
    return map((lambda z0: added_up((lambda e: same_value(e[2])(z0)), rows)), values)

def if_present(claim, test):
    if claim:
        return test(claim[0])
    return True

def present(claim):
    if claim:
        return True
    return False

def check_findings(m, q0, fs, sides, css):
    native.tick()
    if not fs:
        if not sides:
            if not css:
                return ((),)
            return ()
        return ()
    f = fs[0]
    if not sides:
        return ()
    s = sides[0]
    if not css:
        return ()
    if (check_side(m, f[2], s[1]) if check_side(m, f[1], s[0]) else False):
        v1 = distance_range(m, (s, ()), css[0])
        if v1:
            r = v1[0]
            if if_present(f[3], (lambda pat: (decides(q0[1], pat[1], r) if inside(pat[0], r) else False))):
                v2 = check_findings(m, q0, fs[1], sides[1], css[1])
                if v2:
                    return ((r, v2[0]),)
                return ()
            return ()
        return ()
    return ()

def check_observations(q0, fs):
    ds = map((lambda f: f[0]), fs)
    if distinct(ds):
        if q0[0][0] == 0:
            if covers(ds, q0[0][1]):
                return covers(q0[0][1], ds)
            return False
        return forallb((lambda f1: (True if present(f1[1]) else present(f1[2]))), fs)
    return False

def proves(r, test):
    if r:
        return test(r[0])
    return False

def check_verdict(q0, fs, rs, whole, v1):
    if (eqb(v1[2], forallb((lambda f: (True if present(f[2]) else (False if present(f[1]) else True))), fs)) if largest_inside(v1[0], rs) else False):
        if q0[7]:
            return proves(whole, (lambda x4: decides(q0[1], v1[1], x4)))
        return largest_decides(q0[1], v1[1], rs)
    return False

def check_claims(m, q0, c, rows, e):
    def f(i):
        v1 = find0((i + 1), group_by((lambda r: r[0]), rows))
        return (v1[0] if v1 else ())
    groups = map(f, seq(0, length(c[0])))
    sides = map(sides_of, groups)
    whole = distance_range(m, sides, e[1])
    v2 = check_findings(m, q0, c[0], sides, e[0])
    if v2:
        if ((forallb((lambda x6: check_share(rows, x6)), numbered(c[3])) if (length(c[3]) == length(q0[8])) else False) if (if_present(c[2], (lambda pat: (check_guessing(m, 2, map((lambda s: (s[0], (s[1], ()))), sides), e[2], (pat[0][1], pat[1])) if proves(whole, (lambda x5: inside(pat[0][0], x5))) else False))) if (if_present(c[1], (lambda x4: check_verdict(q0, c[0], v2[0], whole, x4))) if (fit(m[1], held_qubits(m[6])) if check_observations(q0, c[0]) else False) else False) else False) else False):
            return if_present(c[4], (lambda b: (check_guessing(m, length(e[3]), map((lambda x7: by_value(e[3], x7)), groups), e[4], b) if (forallb((lambda r1: existsb(same_value(r1[1][2]), e[3])), rows) if all_different(e[3]) else False) else False)))
        return False
    return False

def check(m, q0, c, e):
    v1 = check_graph(m, q0, map((lambda f: f[0]), c[0]), e[0])
    if v1:
        return check_claims(m, q0, c, v1[0], e[1])
    return False

def explain(m, q0, c, e):
    return refusal(m, q0, c, e[0])

ARGUMENTS = ['model', 'question', 'claims', 'evidence']
TYPES = {
    'model': {'Build_model': (['nat', 'nat', 'list(nat)', 'list(z)', 'list(prod(expression(nat), list(action)))', 'list(transition)', 'list(register)', 'expression(fact)'], lambda x0, x1, x2, x3, x4, x5, x6, x7: (x0, x1, x2, x3, x4, x5, x6, x7))},
    'nat': {'O': ([], lambda : 0), 'S': (['nat'], lambda x0: (x0 + 1))},
    'list(nat)': {'Nil': ([], lambda : ()), 'Cons': (['nat', 'list(nat)'], lambda x0, x1: (x0, x1))},
    'z': {'Z0': ([], lambda : 0), 'Zpos': (['positive'], lambda x0: x0), 'Zneg': (['positive'], lambda x0: (-x0))},
    'positive': {'XI': (['positive'], lambda x0: (2 * x0 + 1)), 'XO': (['positive'], lambda x0: (2 * x0)), 'XH': ([], lambda : 1)},
    'list(z)': {'Nil': ([], lambda : ()), 'Cons': (['z', 'list(z)'], lambda x0, x1: (x0, x1))},
    'expression(nat)': {'Atom': (['nat'], lambda x0: (0, x0)), 'Number': (['z'], lambda x0: (1, x0)), 'Not': (['expression(nat)'], lambda x0: (2, x0)), 'Binary': (['operation', 'expression(nat)', 'expression(nat)'], lambda x0, x1, x2: (3, x0, x1, x2))},
    'operation': {'And': ([], lambda : 0), 'Or': ([], lambda : 1), 'Xor': ([], lambda : 2), 'Less': ([], lambda : 3), 'Equal': ([], lambda : 4), 'Plus': ([], lambda : 5), 'Minus': ([], lambda : 6), 'Times': ([], lambda : 7), 'Div': ([], lambda : 8), 'Mod': ([], lambda : 9), 'Min': ([], lambda : 10), 'Max': ([], lambda : 11)},
    'action': {'Gate': (['list(nat)', 'gate', 'nat'], lambda x0, x1, x2: (0, x0, x1, x2)), 'Rotate': (['q', 'q', 'list(prod(nat, letter))'], lambda x0, x1, x2: (1, x0, x1, x2)), 'Damp': (['q', 'nat'], lambda x0, x1: (2, x0, x1)), 'Measure': (['list(prod(nat, letter))', 'option(nat)'], lambda x0, x1: (3, x0, x1)), 'Reset': (['nat'], lambda x0: (4, x0)), 'Noise': (['list(prod(q, list(prod(nat, letter))))'], lambda x0: (5, x0)), 'Mix': (['q', 'list(nat)'], lambda x0, x1: (6, x0, x1)), 'Coin': (['q', 'nat'], lambda x0, x1: (7, x0, x1)), 'Assign': (['expression(nat)', 'nat'], lambda x0, x1: (8, x0, x1))},
    'gate': {'GateH': ([], lambda : (0,)), 'GateS': ([], lambda : (1,)), 'GateT': ([], lambda : (2,)), 'GatePauli': (['letter'], lambda x0: (3, x0))},
    'letter': {'I_': ([], lambda : 0), 'X_': ([], lambda : 1), 'Y_': ([], lambda : 2), 'Z_': ([], lambda : 3)},
    'q': {'Qmake': (['z', 'positive'], lambda x0, x1: (x0, x1))},
    'prod(nat, letter)': {'Pair': (['nat', 'letter'], lambda x0, x1: (x0, x1))},
    'list(prod(nat, letter))': {'Nil': ([], lambda : ()), 'Cons': (['prod(nat, letter)', 'list(prod(nat, letter))'], lambda x0, x1: (x0, x1))},
    'option(nat)': {'Some': (['nat'], lambda x0: (x0,)), 'None': ([], lambda : ())},
    'prod(q, list(prod(nat, letter)))': {'Pair': (['q', 'list(prod(nat, letter))'], lambda x0, x1: (x0, x1))},
    'list(prod(q, list(prod(nat, letter))))': {'Nil': ([], lambda : ()), 'Cons': (['prod(q, list(prod(nat, letter)))', 'list(prod(q, list(prod(nat, letter))))'], lambda x0, x1: (x0, x1))},
    'list(action)': {'Nil': ([], lambda : ()), 'Cons': (['action', 'list(action)'], lambda x0, x1: (x0, x1))},
    'prod(expression(nat), list(action))': {'Pair': (['expression(nat)', 'list(action)'], lambda x0, x1: (x0, x1))},
    'list(prod(expression(nat), list(action)))': {'Nil': ([], lambda : ()), 'Cons': (['prod(expression(nat), list(action))', 'list(prod(expression(nat), list(action)))'], lambda x0, x1: (x0, x1))},
    'transition': {'Build_transition': (['list(nat)', 'list(nat)', 'expression(nat)', 'list(prod(expression(nat), list(action)))', 'list(prod(expression(nat), list(piece)))', 'q'], lambda x0, x1, x2, x3, x4, x5: (x0, x1, x2, x3, x4, x5))},
    'piece': {'Text': (['string'], lambda x0: (0, x0)), 'Decimal': (['nat'], lambda x0: (1, x0))},
    'string': {'EmptyString': ([], lambda : b''), 'String': (['ascii', 'string'], lambda x0, x1: native.joined(bytes((x0,)), x1))},
    'ascii': {'Ascii': (['bool', 'bool', 'bool', 'bool', 'bool', 'bool', 'bool', 'bool'], lambda x0, x1, x2, x3, x4, x5, x6, x7: (x0 << 0 | x1 << 1 | x2 << 2 | x3 << 3 | x4 << 4 | x5 << 5 | x6 << 6 | x7 << 7))},
    'bool': {'True': ([], lambda : True), 'False': ([], lambda : False)},
    'list(piece)': {'Nil': ([], lambda : ()), 'Cons': (['piece', 'list(piece)'], lambda x0, x1: (x0, x1))},
    'prod(expression(nat), list(piece))': {'Pair': (['expression(nat)', 'list(piece)'], lambda x0, x1: (x0, x1))},
    'list(prod(expression(nat), list(piece)))': {'Nil': ([], lambda : ()), 'Cons': (['prod(expression(nat), list(piece))', 'list(prod(expression(nat), list(piece)))'], lambda x0, x1: (x0, x1))},
    'list(transition)': {'Nil': ([], lambda : ()), 'Cons': (['transition', 'list(transition)'], lambda x0, x1: (x0, x1))},
    'register': {'Qubit': (['nat'], lambda x0: (0, x0)), 'Bit': (['nat'], lambda x0: (1, x0))},
    'list(register)': {'Nil': ([], lambda : ()), 'Cons': (['register', 'list(register)'], lambda x0, x1: (x0, x1))},
    'fact': {'Value': (['nat'], lambda x0: (0, x0)), 'Marked': (['nat'], lambda x0: (1, x0)), 'Marking': (['list(nat)'], lambda x0: (2, x0)), 'Fired': (['list(nat)'], lambda x0: (3, x0))},
    'expression(fact)': {'Atom': (['fact'], lambda x0: (0, x0)), 'Number': (['z'], lambda x0: (1, x0)), 'Not': (['expression(fact)'], lambda x0: (2, x0)), 'Binary': (['operation', 'expression(fact)', 'expression(fact)'], lambda x0, x1, x2: (3, x0, x1, x2))},
    'question': {'Build_question': (['scope', 'q', 'list(nat)', 'list(prod(q, list(prod(expression(nat), list(action)))))', 'bool', 'bool', 'bool', 'bool', 'list(prod(expression(fact), expression(fact)))', 'list(nat)'], lambda x0, x1, x2, x3, x4, x5, x6, x7, x8, x9: (x0, x1, x2, x3, x4, x5, x6, x7, x8, x9))},
    'scope': {'Listed': (['list(diagram)'], lambda x0: (0, x0)), 'Depth': (['nat'], lambda x0: (1, x0)), 'Everything': ([], lambda : (2,))},
    'diagram': {'Build_diagram': (['list(string)', 'list(prod(nat, nat))'], lambda x0, x1: (x0, x1))},
    'list(string)': {'Nil': ([], lambda : ()), 'Cons': (['string', 'list(string)'], lambda x0, x1: (x0, x1))},
    'prod(nat, nat)': {'Pair': (['nat', 'nat'], lambda x0, x1: (x0, x1))},
    'list(prod(nat, nat))': {'Nil': ([], lambda : ()), 'Cons': (['prod(nat, nat)', 'list(prod(nat, nat))'], lambda x0, x1: (x0, x1))},
    'list(diagram)': {'Nil': ([], lambda : ()), 'Cons': (['diagram', 'list(diagram)'], lambda x0, x1: (x0, x1))},
    'prod(q, list(prod(expression(nat), list(action))))': {'Pair': (['q', 'list(prod(expression(nat), list(action)))'], lambda x0, x1: (x0, x1))},
    'list(prod(q, list(prod(expression(nat), list(action)))))': {'Nil': ([], lambda : ()), 'Cons': (['prod(q, list(prod(expression(nat), list(action))))', 'list(prod(q, list(prod(expression(nat), list(action)))))'], lambda x0, x1: (x0, x1))},
    'prod(expression(fact), expression(fact))': {'Pair': (['expression(fact)', 'expression(fact)'], lambda x0, x1: (x0, x1))},
    'list(prod(expression(fact), expression(fact)))': {'Nil': ([], lambda : ()), 'Cons': (['prod(expression(fact), expression(fact))', 'list(prod(expression(fact), expression(fact)))'], lambda x0, x1: (x0, x1))},
    'claims': {'Build_claims': (['list(finding)', 'option(verdict)', 'option(prod(prod(prod(q, q), prod(q, q)), prod(q, q)))', 'list(prod(q, q))', 'option(prod(prod(q, q), prod(q, q)))'], lambda x0, x1, x2, x3, x4: (x0, x1, x2, x3, x4))},
    'finding': {'Build_finding': (['diagram', 'option(prod(list(prod(q, positive)), posterior))', 'option(prod(list(prod(q, positive)), posterior))', 'option(prod(prod(q, q), bool))'], lambda x0, x1, x2, x3: (x0, x1, x2, x3))},
    'prod(q, positive)': {'Pair': (['q', 'positive'], lambda x0, x1: (x0, x1))},
    'list(prod(q, positive))': {'Nil': ([], lambda : ()), 'Cons': (['prod(q, positive)', 'list(prod(q, positive))'], lambda x0, x1: (x0, x1))},
    'posterior': {'Expectations': (['list(prod(list(letter), list(prod(q, positive))))'], lambda x0: (0, x0)), 'Mixture': (['list(prod(q, list(prod(bool, list(letter)))))'], lambda x0: (1, x0))},
    'list(letter)': {'Nil': ([], lambda : ()), 'Cons': (['letter', 'list(letter)'], lambda x0, x1: (x0, x1))},
    'prod(list(letter), list(prod(q, positive)))': {'Pair': (['list(letter)', 'list(prod(q, positive))'], lambda x0, x1: (x0, x1))},
    'list(prod(list(letter), list(prod(q, positive))))': {'Nil': ([], lambda : ()), 'Cons': (['prod(list(letter), list(prod(q, positive)))', 'list(prod(list(letter), list(prod(q, positive))))'], lambda x0, x1: (x0, x1))},
    'prod(bool, list(letter))': {'Pair': (['bool', 'list(letter)'], lambda x0, x1: (x0, x1))},
    'list(prod(bool, list(letter)))': {'Nil': ([], lambda : ()), 'Cons': (['prod(bool, list(letter))', 'list(prod(bool, list(letter)))'], lambda x0, x1: (x0, x1))},
    'prod(q, list(prod(bool, list(letter))))': {'Pair': (['q', 'list(prod(bool, list(letter)))'], lambda x0, x1: (x0, x1))},
    'list(prod(q, list(prod(bool, list(letter)))))': {'Nil': ([], lambda : ()), 'Cons': (['prod(q, list(prod(bool, list(letter))))', 'list(prod(q, list(prod(bool, list(letter)))))'], lambda x0, x1: (x0, x1))},
    'prod(list(prod(q, positive)), posterior)': {'Pair': (['list(prod(q, positive))', 'posterior'], lambda x0, x1: (x0, x1))},
    'option(prod(list(prod(q, positive)), posterior))': {'Some': (['prod(list(prod(q, positive)), posterior)'], lambda x0: (x0,)), 'None': ([], lambda : ())},
    'prod(q, q)': {'Pair': (['q', 'q'], lambda x0, x1: (x0, x1))},
    'prod(prod(q, q), bool)': {'Pair': (['prod(q, q)', 'bool'], lambda x0, x1: (x0, x1))},
    'option(prod(prod(q, q), bool))': {'Some': (['prod(prod(q, q), bool)'], lambda x0: (x0,)), 'None': ([], lambda : ())},
    'list(finding)': {'Nil': ([], lambda : ()), 'Cons': (['finding', 'list(finding)'], lambda x0, x1: (x0, x1))},
    'verdict': {'Build_verdict': (['prod(q, q)', 'bool', 'bool'], lambda x0, x1, x2: (x0, x1, x2))},
    'option(verdict)': {'Some': (['verdict'], lambda x0: (x0,)), 'None': ([], lambda : ())},
    'prod(prod(q, q), prod(q, q))': {'Pair': (['prod(q, q)', 'prod(q, q)'], lambda x0, x1: (x0, x1))},
    'prod(prod(prod(q, q), prod(q, q)), prod(q, q))': {'Pair': (['prod(prod(q, q), prod(q, q))', 'prod(q, q)'], lambda x0, x1: (x0, x1))},
    'option(prod(prod(prod(q, q), prod(q, q)), prod(q, q)))': {'Some': (['prod(prod(prod(q, q), prod(q, q)), prod(q, q))'], lambda x0: (x0,)), 'None': ([], lambda : ())},
    'list(prod(q, q))': {'Nil': ([], lambda : ()), 'Cons': (['prod(q, q)', 'list(prod(q, q))'], lambda x0, x1: (x0, x1))},
    'option(prod(prod(q, q), prod(q, q)))': {'Some': (['prod(prod(q, q), prod(q, q))'], lambda x0: (x0,)), 'None': ([], lambda : ())},
    'evidence': {'Build_evidence': (['graph_evidence', 'claims_evidence'], lambda x0, x1: (x0, x1))},
    'graph_evidence': {'Build_graph_evidence': (['list(event)', 'list(positive)', 'list(node)', 'list(quantity)', 'nat', 'list(sighting)', 'list(list(nat))'], lambda x0, x1, x2, x3, x4, x5, x6: (x0, x1, x2, x3, x4, x5, x6))},
    'event': {'Build_event': (['string', 'n'], lambda x0, x1: (x0, x1))},
    'n': {'N0': ([], lambda : 0), 'Npos': (['positive'], lambda x0: x0)},
    'list(event)': {'Nil': ([], lambda : ()), 'Cons': (['event', 'list(event)'], lambda x0, x1: (x0, x1))},
    'list(positive)': {'Nil': ([], lambda : ()), 'Cons': (['positive', 'list(positive)'], lambda x0, x1: (x0, x1))},
    'node': {'Build_node': (['control', 'history', 'n', 'list(nat)', 'list(prod(nat, list(prod(string, option(nat)))))', 'role'], lambda x0, x1, x2, x3, x4, x5: (x0, x1, x2, x3, x4, x5))},
    'control': {'Build_control': (['n', 'known(z)', 'list(bool)'], lambda x0, x1, x2: (x0, x1, x2))},
    'known(z)': {'Build_known': (['n', 'list(prod(nat, z))'], lambda x0, x1: (x0, x1))},
    'prod(nat, z)': {'Pair': (['nat', 'z'], lambda x0, x1: (x0, x1))},
    'list(prod(nat, z))': {'Nil': ([], lambda : ()), 'Cons': (['prod(nat, z)', 'list(prod(nat, z))'], lambda x0, x1: (x0, x1))},
    'list(bool)': {'Nil': ([], lambda : ()), 'Cons': (['bool', 'list(bool)'], lambda x0, x1: (x0, x1))},
    'history': {'Build_history': (['n', 'nat', 'n', 'list(prod(nat, n))'], lambda x0, x1, x2, x3: (x0, x1, x2, x3))},
    'prod(nat, n)': {'Pair': (['nat', 'n'], lambda x0, x1: (x0, x1))},
    'list(prod(nat, n))': {'Nil': ([], lambda : ()), 'Cons': (['prod(nat, n)', 'list(prod(nat, n))'], lambda x0, x1: (x0, x1))},
    'prod(string, option(nat))': {'Pair': (['string', 'option(nat)'], lambda x0, x1: (x0, x1))},
    'list(prod(string, option(nat)))': {'Nil': ([], lambda : ()), 'Cons': (['prod(string, option(nat))', 'list(prod(string, option(nat)))'], lambda x0, x1: (x0, x1))},
    'prod(nat, list(prod(string, option(nat))))': {'Pair': (['nat', 'list(prod(string, option(nat)))'], lambda x0, x1: (x0, x1))},
    'list(prod(nat, list(prod(string, option(nat)))))': {'Nil': ([], lambda : ()), 'Cons': (['prod(nat, list(prod(string, option(nat))))', 'list(prod(nat, list(prod(string, option(nat)))))'], lambda x0, x1: (x0, x1))},
    'role': {'Counts': (['nat'], lambda x0: (0, x0)), 'Unsettled': (['nat', 'list(prod(prod(n, n), list(prod(q, positive))))'], lambda x0, x1: (1, x0, x1)), 'Unfinished': ([], lambda : (2,)), 'Unasked': ([], lambda : (3,))},
    'prod(n, n)': {'Pair': (['n', 'n'], lambda x0, x1: (x0, x1))},
    'prod(prod(n, n), list(prod(q, positive)))': {'Pair': (['prod(n, n)', 'list(prod(q, positive))'], lambda x0, x1: (x0, x1))},
    'list(prod(prod(n, n), list(prod(q, positive))))': {'Nil': ([], lambda : ()), 'Cons': (['prod(prod(n, n), list(prod(q, positive)))', 'list(prod(prod(n, n), list(prod(q, positive))))'], lambda x0, x1: (x0, x1))},
    'list(node)': {'Nil': ([], lambda : ()), 'Cons': (['node', 'list(node)'], lambda x0, x1: (x0, x1))},
    'quantity': {'Build_quantity': (['nat', 'list(prod(prod(n, n), list(prod(q, positive))))', 'list(prod(q, positive))', 'q'], lambda x0, x1, x2, x3: (x0, x1, x2, x3))},
    'list(quantity)': {'Nil': ([], lambda : ()), 'Cons': (['quantity', 'list(quantity)'], lambda x0, x1: (x0, x1))},
    'sighting': {'Build_sighting': (['history', 'nat'], lambda x0, x1: (x0, x1))},
    'list(sighting)': {'Nil': ([], lambda : ()), 'Cons': (['sighting', 'list(sighting)'], lambda x0, x1: (x0, x1))},
    'list(list(nat))': {'Nil': ([], lambda : ()), 'Cons': (['list(nat)', 'list(list(nat))'], lambda x0, x1: (x0, x1))},
    'claims_evidence': {'Build_claims_evidence': (['list(list(certificate))', 'list(certificate)', 'list(certificate)', 'list(list(z))', 'list(certificate)'], lambda x0, x1, x2, x3, x4: (x0, x1, x2, x3, x4))},
    'certificate': {'Build_certificate': (['list(list(prod(q, positive)))', 'list(prod(prod(nat, list(prod(list(prod(q, positive)), list(prod(prod(n, list(prod(q, positive))), list(prod(q, positive))))))), list(prod(list(prod(q, positive)), list(prod(prod(n, list(prod(q, positive))), list(prod(q, positive))))))))'], lambda x0, x1: (x0, x1))},
    'list(list(prod(q, positive)))': {'Nil': ([], lambda : ()), 'Cons': (['list(prod(q, positive))', 'list(list(prod(q, positive)))'], lambda x0, x1: (x0, x1))},
    'prod(n, list(prod(q, positive)))': {'Pair': (['n', 'list(prod(q, positive))'], lambda x0, x1: (x0, x1))},
    'prod(prod(n, list(prod(q, positive))), list(prod(q, positive)))': {'Pair': (['prod(n, list(prod(q, positive)))', 'list(prod(q, positive))'], lambda x0, x1: (x0, x1))},
    'list(prod(prod(n, list(prod(q, positive))), list(prod(q, positive))))': {'Nil': ([], lambda : ()), 'Cons': (['prod(prod(n, list(prod(q, positive))), list(prod(q, positive)))', 'list(prod(prod(n, list(prod(q, positive))), list(prod(q, positive))))'], lambda x0, x1: (x0, x1))},
    'prod(list(prod(q, positive)), list(prod(prod(n, list(prod(q, positive))), list(prod(q, positive)))))': {'Pair': (['list(prod(q, positive))', 'list(prod(prod(n, list(prod(q, positive))), list(prod(q, positive))))'], lambda x0, x1: (x0, x1))},
    'list(prod(list(prod(q, positive)), list(prod(prod(n, list(prod(q, positive))), list(prod(q, positive))))))': {'Nil': ([], lambda : ()), 'Cons': (['prod(list(prod(q, positive)), list(prod(prod(n, list(prod(q, positive))), list(prod(q, positive)))))', 'list(prod(list(prod(q, positive)), list(prod(prod(n, list(prod(q, positive))), list(prod(q, positive))))))'], lambda x0, x1: (x0, x1))},
    'prod(nat, list(prod(list(prod(q, positive)), list(prod(prod(n, list(prod(q, positive))), list(prod(q, positive)))))))': {'Pair': (['nat', 'list(prod(list(prod(q, positive)), list(prod(prod(n, list(prod(q, positive))), list(prod(q, positive))))))'], lambda x0, x1: (x0, x1))},
    'prod(prod(nat, list(prod(list(prod(q, positive)), list(prod(prod(n, list(prod(q, positive))), list(prod(q, positive))))))), list(prod(list(prod(q, positive)), list(prod(prod(n, list(prod(q, positive))), list(prod(q, positive)))))))': {'Pair': (['prod(nat, list(prod(list(prod(q, positive)), list(prod(prod(n, list(prod(q, positive))), list(prod(q, positive)))))))', 'list(prod(list(prod(q, positive)), list(prod(prod(n, list(prod(q, positive))), list(prod(q, positive))))))'], lambda x0, x1: (x0, x1))},
    'list(prod(prod(nat, list(prod(list(prod(q, positive)), list(prod(prod(n, list(prod(q, positive))), list(prod(q, positive))))))), list(prod(list(prod(q, positive)), list(prod(prod(n, list(prod(q, positive))), list(prod(q, positive))))))))': {'Nil': ([], lambda : ()), 'Cons': (['prod(prod(nat, list(prod(list(prod(q, positive)), list(prod(prod(n, list(prod(q, positive))), list(prod(q, positive))))))), list(prod(list(prod(q, positive)), list(prod(prod(n, list(prod(q, positive))), list(prod(q, positive)))))))', 'list(prod(prod(nat, list(prod(list(prod(q, positive)), list(prod(prod(n, list(prod(q, positive))), list(prod(q, positive))))))), list(prod(list(prod(q, positive)), list(prod(prod(n, list(prod(q, positive))), list(prod(q, positive))))))))'], lambda x0, x1: (x0, x1))},
    'list(certificate)': {'Nil': ([], lambda : ()), 'Cons': (['certificate', 'list(certificate)'], lambda x0, x1: (x0, x1))},
    'list(list(certificate))': {'Nil': ([], lambda : ()), 'Cons': (['list(certificate)', 'list(list(certificate))'], lambda x0, x1: (x0, x1))},
    'list(list(z))': {'Nil': ([], lambda : ()), 'Cons': (['list(z)', 'list(list(z))'], lambda x0, x1: (x0, x1))},
}
FIELDS = {
    'model': ['places', 'qubits', 'marked', 'initial', 'prepare', 'transitions', 'attacker', 'secret'],
    'transition': ['from', 'to', 'guard', 'effect', 'cases', 'prior'],
    'question': ['asked', 'epsilon', 'never', 'masks', 'log_observer', 'finished', 'scheduled', 'overall', 'probabilities', 'identify'],
    'diagram': ['events', 'order'],
    'claims': ['findings', 'summary', 'whole_view', 'shares', 'identified'],
    'finding': ['observed', 'secret_side', 'public_side', 'judgement'],
    'verdict': ['largest', 'opaque', 'structurally_opaque'],
    'evidence': ['graph', 'figures'],
    'graph_evidence': ['all_events', 'roots', 'nodes', 'quantities', 'rounds', 'sightings', 'watched'],
    'event': ['event_label', 'event_past'],
    'node': ['classical', 'past', 'touched', 'asleep', 'moves', 'node_role'],
    'control': ['tokens', 'variables', 'has_fired'],
    'history': ['seen', 'events_in', 'lost', 'pasts'],
    'quantity': ['site', 'sought', 'amount', 'margin_of'],
    'sighting': ['sighted', 'position'],
    'claims_evidence': ['leakages', 'whole_leakage', 'whole_guess', 'joint_values', 'namings'],
    'certificate': ['dual', 'answers'],
}
