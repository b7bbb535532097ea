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
        a = o[0]
        return (f(a),)
    return ()

def length(l):
    native.tick()
    if not l:
        return 0
    l_ = l[1]
    return (length(l_) + 1)

def app(l, m):
    native.tick()
    if not l:
        return m
    a = l[0]
    l1 = l[1]
    return (a, app(l1, m))

def compOpp(r):
    if r == 0:
        return 0
    if r == 1:
        return 2
    return 1

def revapp(d, d_):
    while True:
        native.tick()
        if d[0] == 0:
            return d_
        if d[0] == 1:
            d0 = d[1]
            d, d_ = d0, (1, d_)
            continue
        if d[0] == 2:
            d1 = d[1]
            d, d_ = d1, (2, d_)
            continue
        if d[0] == 3:
            d2 = d[1]
            d, d_ = d2, (3, d_)
            continue
        if d[0] == 4:
            d3 = d[1]
            d, d_ = d3, (4, d_)
            continue
        if d[0] == 5:
            d4 = d[1]
            d, d_ = d4, (5, d_)
            continue
        if d[0] == 6:
            d5 = d[1]
            d, d_ = d5, (6, d_)
            continue
        if d[0] == 7:
            d6 = d[1]
            d, d_ = d6, (7, d_)
            continue
        if d[0] == 8:
            d7 = d[1]
            d, d_ = d7, (8, d_)
            continue
        if d[0] == 9:
            d8 = d[1]
            d, d_ = d8, (9, d_)
            continue
        d9 = d[1]
        d, d_ = d9, (10, d_)
        continue

def rev(d):
    return revapp(d, (0,))

def double(d):
    native.tick()
    if d[0] == 0:
        return (0,)
    if d[0] == 1:
        d0 = d[1]
        return (1, double(d0))
    if d[0] == 2:
        d1 = d[1]
        return (3, double(d1))
    if d[0] == 3:
        d2 = d[1]
        return (5, double(d2))
    if d[0] == 4:
        d3 = d[1]
        return (7, double(d3))
    if d[0] == 5:
        d4 = d[1]
        return (9, double(d4))
    if d[0] == 6:
        d5 = d[1]
        return (1, succ_double(d5))
    if d[0] == 7:
        d6 = d[1]
        return (3, succ_double(d6))
    if d[0] == 8:
        d7 = d[1]
        return (5, succ_double(d7))
    if d[0] == 9:
        d8 = d[1]
        return (7, succ_double(d8))
    d9 = d[1]
    return (9, succ_double(d9))

def succ_double(d):
    native.tick()
    if d[0] == 0:
        return (2, (0,))
    if d[0] == 1:
        d0 = d[1]
        return (2, double(d0))
    if d[0] == 2:
        d1 = d[1]
        return (4, double(d1))
    if d[0] == 3:
        d2 = d[1]
        return (6, double(d2))
    if d[0] == 4:
        d3 = d[1]
        return (8, double(d3))
    if d[0] == 5:
        d4 = d[1]
        return (10, double(d4))
    if d[0] == 6:
        d5 = d[1]
        return (2, succ_double(d5))
    if d[0] == 7:
        d6 = d[1]
        return (4, succ_double(d6))
    if d[0] == 8:
        d7 = d[1]
        return (6, succ_double(d7))
    if d[0] == 9:
        d8 = d[1]
        return (8, succ_double(d8))
    d9 = d[1]
    return (10, succ_double(d9))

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
    n1 = (n0 - 1)
    return f(iter(n1, f, x))

def compare_cont(r, x, y):
    while True:
        native.tick()
        if x & 1 and x > 1:
            p = (x >> 1)
            if y & 1 and y > 1:
                q0 = (y >> 1)
                x, y = p, q0
                continue
            if not y & 1:
                q1 = (y >> 1)
                r, x, y = 2, p, q1
                continue
            return 2
        if not x & 1:
            p1 = (x >> 1)
            if y & 1 and y > 1:
                q2 = (y >> 1)
                r, x, y = 1, p1, q2
                continue
            if not y & 1:
                q3 = (y >> 1)
                x, y = p1, q3
                continue
            return 2
        if y == 1:
            return r
        return 1

compare = (lambda x: lambda x1: compare_cont(0, x, x1))

def to_little_uint(p):
    native.tick()
    if p & 1 and p > 1:
        p0 = (p >> 1)
        return succ_double(to_little_uint(p0))
    if not p & 1:
        p1 = (p >> 1)
        return double(to_little_uint(p1))
    return (2, (0,))

def to_uint(p):
    return rev(to_little_uint(p))

def compare0(n0, m):
    if n0 == 0:
        if m == 0:
            return 0
        return 1
    n_ = n0
    if m == 0:
        return 2
    m_ = m
    return compare(n_)(m_)

def hd(default, l):
    if not l:
        return default
    x2 = l[0]
    return x2

def hd_error(l):
    if not l:
        return ()
    x2 = l[0]
    return (x2,)

def nth(n0, l, default):
    while True:
        native.tick()
        if n0 == 0:
            if not l:
                return default
            x2 = l[0]
            return x2
        m = (n0 - 1)
        if not l:
            return default
        t0 = l[1]
        n0, l = m, t0
        continue

def rev_append(l, l_):
    while True:
        native.tick()
        if not l:
            return l_
        a = l[0]
        l0 = l[1]
        l, l_ = l0, (a, l_)
        continue

def concat(l):
    native.tick()
    if not l:
        return ()
    x2 = l[0]
    l0 = l[1]
    return app(x2, concat(l0))

def map(f, l):
    native.tick()
    if not l:
        return ()
    a = l[0]
    t0 = l[1]
    return (f(a), map(f, t0))

def flat_map(f, l):
    native.tick()
    if not l:
        return ()
    x2 = l[0]
    t0 = l[1]
    return app(f(x2), flat_map(f, t0))

def fold_left(f, l, a0):
    while True:
        native.tick()
        if not l:
            return a0
        b = l[0]
        t0 = l[1]
        l, a0 = t0, f(a0)(b)
        continue

def fold_right(f, a0, l):
    native.tick()
    if not l:
        return a0
    b = l[0]
    t0 = l[1]
    return f(b)(fold_right(f, a0, t0))

def existsb(f, l):
    while True:
        native.tick()
        if not l:
            return False
        a = l[0]
        l0 = l[1]
        if f(a):
            return True
        l = l0
        continue

def forallb(f, l):
    while True:
        native.tick()
        if not l:
            return True
        a = l[0]
        l0 = l[1]
        if f(a):
            l = l0
            continue
        return False

def filter(f, l):
    while True:
        native.tick()
        if not l:
            return ()
        x2 = l[0]
        l0 = l[1]
        if f(x2):
            return (x2, filter(f, l0))
        l = l0
        continue

def find(f, l):
    while True:
        native.tick()
        if not l:
            return ()
        x2 = l[0]
        tl = l[1]
        if f(x2):
            return (x2,)
        l = tl
        continue

def combine(l, l_):
    native.tick()
    if not l:
        return ()
    x2 = l[0]
    tl = l[1]
    if not l_:
        return ()
    y = l_[0]
    tl_ = l_[1]
    return ((x2, y), combine(tl, tl_))

def firstn(n0, l):
    native.tick()
    if n0 == 0:
        return ()
    n1 = (n0 - 1)
    if not l:
        return ()
    a = l[0]
    l0 = l[1]
    return (a, firstn(n1, l0))

def seq(start, len1):
    native.tick()
    if len1 == 0:
        return ()
    len0 = (len1 - 1)
    return (start, seq((start + 1), len0))

def repeat(x2, n0):
    native.tick()
    if n0 == 0:
        return ()
    k = (n0 - 1)
    return (x2, repeat(x2, k))

def compare1(x2, y):
    if x2 == 0:
        if y == 0:
            return 0
        if y > 0:
            return 1
        return 2
    if x2 > 0:
        x_ = x2
        if y > 0:
            y_ = y
            return compare(x_)(y_)
        return 2
    x_1 = (-x2)
    if y < 0:
        y_1 = (-y)
        return compOpp(compare(x_1)(y_1))
    return 1

def max1(n0, m):
    v = compare1(n0, m)
    if v == 1:
        return m
    return n0

def min1(n0, m):
    v = compare1(n0, m)
    if v == 2:
        return m
    return n0

def to_int(n0):
    if n0 == 0:
        return (0, (1, (0,)))
    if n0 > 0:
        p = n0
        return (0, to_uint(p))
    p1 = (-n0)
    return (1, to_uint(p1))

def zeq_bool(x2, y):
    v = compare1(x2, y)
    if v == 0:
        return True
    return False

def qeq_bool(x2, y):
    return zeq_bool((native.times(x2[0], y[1])), (native.times(y[0], x2[1])))

def qle_bool(x2, y):
    return ((native.times(x2[0], y[1])) <= (native.times(y[0], x2[1])))

def qplus(x2, y):
    return ((native.plus((native.times(x2[0], y[1])), (native.times(y[0], x2[1])))), (native.times(x2[1], y[1])))

def qmult(x2, y):
    return ((native.times(x2[0], y[0])), (native.times(x2[1], y[1])))

def qopp(x2):
    return ((-x2[0]), x2[1])

def qminus(x2, y):
    return qplus(x2, qopp(y))

def qinv(x2):
    if x2[0] == 0:
        return (0, 1)
    if x2[0] > 0:
        p = x2[0]
        return (x2[1], p)
    p1 = (-x2[0])
    return ((-x2[1]), p1)

def string_of_uint(d):
    native.tick()
    if d[0] == 0:
        return b''
    if d[0] == 1:
        d0 = d[1]
        return native.joined(bytes((48,)), string_of_uint(d0))
    if d[0] == 2:
        d1 = d[1]
        return native.joined(bytes((49,)), string_of_uint(d1))
    if d[0] == 3:
        d2 = d[1]
        return native.joined(bytes((50,)), string_of_uint(d2))
    if d[0] == 4:
        d3 = d[1]
        return native.joined(bytes((51,)), string_of_uint(d3))
    if d[0] == 5:
        d4 = d[1]
        return native.joined(bytes((52,)), string_of_uint(d4))
    if d[0] == 6:
        d5 = d[1]
        return native.joined(bytes((53,)), string_of_uint(d5))
    if d[0] == 7:
        d6 = d[1]
        return native.joined(bytes((54,)), string_of_uint(d6))
    if d[0] == 8:
        d7 = d[1]
        return native.joined(bytes((55,)), string_of_uint(d7))
    if d[0] == 9:
        d8 = d[1]
        return native.joined(bytes((56,)), string_of_uint(d8))
    d9 = d[1]
    return native.joined(bytes((57,)), string_of_uint(d9))

def string_of_uint0(d):
    if d[0] == 0:
        return native.joined(bytes((48,)), b'')
    return string_of_uint(d)

def string_of_int(d):
    if d[0] == 0:
        d0 = d[1]
        return string_of_uint0(d0)
    d1 = d[1]
    return native.joined(bytes((45,)), string_of_uint0(d1))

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
        t0 = p[1]
        return t0
    v = p[1]
    return string_of_int(to_int(s(v)))

def has_label(t0):
    return existsb((lambda case: (0 < length(case[1]))), t0[4])

def atoms(e):
    while True:
        native.tick()
        if e[0] == 0:
            a = e[1]
            return (a, ())
        if e[0] == 1:
            return ()
        if e[0] == 2:
            e0 = e[1]
            e = e0
            continue
        e1 = e[2]
        f = e[3]
        return app(atoms(e1), atoms(f))

def action_qubits(a):
    if a[0] == 0:
        controls = a[1]
        q0 = a[3]
        return (q0, controls)
    if a[0] == 1:
        p = a[3]
        return map((lambda p0: p0[0]), p)
    if a[0] == 2:
        q1 = a[2]
        return (q1, ())
    if a[0] == 3:
        p1 = a[1]
        return map((lambda p2: p2[0]), p1)
    if a[0] == 4:
        q2 = a[1]
        return (q2, ())
    if a[0] == 5:
        errors = a[1]
        return flat_map((lambda error: map((lambda p3: p3[0]), error[1])), errors)
    if a[0] == 6:
        qs = a[2]
        return qs
    return ()

def action_writes(a):
    if a[0] == 3:
        result = a[2]
        if result:
            v = result[0]
            return (v, ())
        return ()
    if a[0] == 7:
        v1 = a[2]
        return (v1, ())
    if a[0] == 8:
        v2 = a[2]
        return (v2, ())
    return ()

def action_reads(a):
    if a[0] == 8:
        e = a[1]
        return atoms(e)
    return ()

def piece_reads(p):
    if p[0] == 0:
        return ()
    v = p[1]
    return (v, ())

def actions_of(p):
    return flat_map((lambda p0: p0[1]), p)

def reads(t0):
    return map((lambda x2: (2, x2)), app(atoms(t0[2]), app(flat_map((lambda i: atoms(i[0])), t0[3]), app(flat_map(action_reads, actions_of(t0[3])), flat_map((lambda case: app(atoms(case[0]), flat_map(piece_reads, case[1]))), t0[4])))))

def net(m):
    return app(m[5], (((m[0], ()), m[2], (1, 1), m[4], (), (1, 1)), ()))

def changes(q0, t0):
    return app(map((lambda x2: (0, x2)), app(t0[0], t0[1])), app(map((lambda x3: (1, x3)), flat_map(action_qubits, actions_of(t0[3]))), app(map((lambda x4: (2, x4)), flat_map(action_writes, actions_of(t0[3]))), (((3,), ()) if (has_label(t0) if q0[4] else False) else ()))))

def member(i, l):
    return existsb((lambda x2: (i == x2)), l)

def numbered(l):
    return combine(seq(0, length(l)), l)

def words_of_length(n0):
    native.tick()
    if n0 == 0:
        return ((), ())
    n1 = (n0 - 1)
    return flat_map((lambda l: map((lambda x2: (l, x2)), words_of_length(n1))), (0, (1, (2, (3, ())))))

def width(m):
    return length(m[6])

def words(m):
    return words_of_length(width(m))

empty = ()

def find0(i, m):
    while True:
        native.tick()
        if not m:
            return ()
        l = m[0]
        o = m[1]
        r = m[2]
        if i & 1 and i > 1:
            ii = (i >> 1)
            i, m = ii, r
            continue
        if not i & 1:
            ii1 = (i >> 1)
            i, m = ii1, l
            continue
        return o

def add0(i, v, m):
    native.tick()
    if not m:
        if i & 1 and i > 1:
            ii = (i >> 1)
            return ((), (), add0(ii, v, ()))
        if not i & 1:
            ii1 = (i >> 1)
            return (add0(ii1, v, ()), (), ())
        return ((), (v,), ())
    l = m[0]
    o = m[1]
    r = m[2]
    if i & 1 and i > 1:
        ii2 = (i >> 1)
        return (l, o, add0(ii2, v, r))
    if not i & 1:
        ii3 = (i >> 1)
        return (add0(ii3, v, l), o, r)
    return (l, (v,), r)

def map_all(f, l):
    native.tick()
    if not l:
        return ((),)
    a = l[0]
    l0 = l[1]
    v = f(a)
    if v:
        b = v[0]
        v1 = map_all(f, l0)
        if v1:
            rest = v1[0]
            return ((b, rest),)
        return ()
    return ()

def get(t0, i):
    return find0((i + 1), t0)

def put(t0, i, a):
    return add0((i + 1), a, t0)

def table_from(first, l):
    native.tick()
    if not l:
        return empty
    a = l[0]
    l0 = l[1]
    return put(table_from((first + 1), l0), first, a)

def table_of(l):
    return table_from(0, l)

def group(t0, i):
    v = get(t0, i)
    if v:
        l = v[0]
        return l
    return ()

def group_by(key0, l):
    return fold_right((lambda a: (lambda t0: put(t0, key0(a), (a, group(t0, key0(a)))))), empty, l)

def set_of(l):
    return fold_right((lambda i: (lambda s: (s | native.shifted(1, (i))))), 0, l)

def subset(s, t0):
    return ((s & ~t0) == 0)

def reduced(n0, d):
    g = (native.gcd(n0, d))
    v = (native.quotient(d, g))
    return ((native.quotient(n0, g)), (v if v > 0 else 1))

def qplus0(x2, y):
    return reduced((native.plus((native.times(x2[0], y[1])), (native.times(y[0], x2[1])))), (native.times(x2[1], y[1])))

def qtimes(x2, y):
    return reduced((native.times(x2[0], y[0])), (native.times(x2[1], y[1])))

def qpositive(x2):
    return (0 < x2[0])

def monomial(x2, r):
    if (x2[0] == 0):
        return ()
    return ((reduced(x2[0], x2[1]), r), ())

def of_Q(x2):
    return monomial(x2, 1)

one = (((1, 1), 1), ())

def add_term(x2, r, s):
    native.tick()
    if not s:
        return ((x2, r), ())
    p = s[0]
    rest = s[1]
    y = p[0]
    r_ = p[1]
    if (r == r_):
        z0 = qplus0(x2, y)
        if (z0[0] == 0):
            return rest
        return ((z0, r), rest)
    if (r < r_):
        return ((x2, r), s)
    return ((y, r_), add_term(x2, r, rest))

def splus(a, b):
    native.tick()
    if not a:
        return b
    p = a[0]
    a0 = a[1]
    x2 = p[0]
    r = p[1]
    return add_term(x2, r, splus(a0, b))

def sopp(a):
    native.tick()
    if not a:
        return ()
    p = a[0]
    a0 = a[1]
    x2 = p[0]
    r = p[1]
    return ((qopp(x2), r), sopp(a0))

def sminus(a, b):
    return splus(a, sopp(b))

def add_multiple(x2, r, b, s):
    native.tick()
    if not b:
        return s
    p = b[0]
    b0 = b[1]
    y = p[0]
    r_ = p[1]
    s0 = add_multiple(x2, r, b0, s)
    if (r == 1):
        return add_term(qtimes(x2, y), r_, s0)
    g = (native.gcd(r, r_))
    v = (native.times((native.quotient(r, g)), (native.quotient(r_, g))))
    return add_term(qtimes(((native.times(x2[0], g)), x2[1]), y), (v if v > 0 else 1), s0)

def stimes(a, b):
    native.tick()
    if not a:
        return ()
    p = a[0]
    a0 = a[1]
    x2 = p[0]
    r = p[1]
    return add_multiple(x2, r, b, stimes(a0, b))

def ssum(f, l):
    native.tick()
    if not l:
        return ()
    a = l[0]
    l0 = l[1]
    return splus(f(a), ssum(f, l0))

def seqb(a, b):
    while True:
        native.tick()
        if not a:
            if not b:
                return True
            return False
        p = a[0]
        a0 = a[1]
        x2 = p[0]
        r = p[1]
        if not b:
            return False
        p0 = b[0]
        b0 = b[1]
        y = p0[0]
        r_ = p0[1]
        if ((r == r_) if ((x2[1] == y[1]) if (x2[0] == y[0]) else False) else False):
            a, b = a0, b0
            continue
        return False

def is_one(a):
    return seqb(a, one)

def below(unit0, a):
    native.tick()
    if not a:
        return (0, 1)
    p = a[0]
    a0 = a[1]
    x2 = p[0]
    r = p[1]
    floor = (native.root((native.times(r, (native.times(unit0, unit0))))))
    return qplus0(qmult(x2, ((floor if qpositive(x2) else (native.plus(floor, 1))), unit0)), below(unit0, a0))

def narrow(tries, unit0, a):
    while True:
        native.tick()
        if tries == 0:
            return False
        tries0 = (tries - 1)
        if qpositive(below(unit0, a)):
            return True
        if qpositive(below(unit0, sopp(a))):
            return False
        tries, unit0 = tries0, (native.times(unit0, unit0))
        continue

def is_positive(a):
    if not a:
        return False
    p = a[0]
    l = a[1]
    x2 = p[0]
    if not l:
        return qpositive(x2)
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

def root(roots, x2):
    square0 = (native.times(x2[0], x2[1]))
    def k(r):
        return (native.root((native.quotient(square0, r))))
    return option_map((lambda r1: monomial((k(r1), x2[1]), r1)), find((lambda r2: ((native.times((native.times(k(r2), k(r2))), r2)) == square0)), (1, roots)))

no_letters = (0, 0)

def letter_at(s, q0):
    if (s[0] >> (q0) & 1 == 1):
        if (s[1] >> (q0) & 1 == 1):
            return 2
        return 1
    if (s[1] >> (q0) & 1 == 1):
        return 3
    return 0

def single(q0, l):
    bit = (0 | native.shifted(1, (q0)))
    if l == 0:
        return no_letters
    if l == 1:
        return (bit, 0)
    if l == 2:
        return (bit, bit)
    return (0, bit)

def sxor(s, t0):
    return ((s[0] ^ t0[0]), (s[1] ^ t0[1]))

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
    p0 = p[0]
    p1 = p[1]
    q0 = p0[0]
    l = p0[1]
    return sxor(single(q0, l), string_of(p1))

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
    p0 = p[0]
    p1 = p[1]
    q0 = p0[0]
    l = p0[1]
    return (letter_turns(l, letter_at(s, q0)) + turns(p1, s))

def negative(k):
    return ((k >> 1) & 1 == 1)

def fit(n0, qs):
    while True:
        native.tick()
        if not qs:
            return True
        q0 = qs[0]
        qs0 = qs[1]
        if (q0 < n0):
            if member(q0, qs0):
                return False
            qs = qs0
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

def name_code(x2):
    if x2[0] == 0:
        p = x2[1]
        return ((native.times(3, p)) + 1)
    if x2[0] == 1:
        k = x2[1]
        return ((native.times(3, k)) + 2)
    if x2[0] == 2:
        v = x2[1]
        return ((native.times(3, v)) + 3)
    return 0

def change_key(x2):
    return (native.times(2, name_code(x2)))

def use_key(x2):
    return ((native.times(2, name_code(x2))) + 1)

def footprint_of(q0, t0):
    changed = changes(q0, t0)
    read0 = reads(t0)
    return (set_of(app(map(use_key, changed), map(change_key, read0))), set_of(app(map(change_key, changed), map(use_key, app(changed, read0)))), has_label(t0))

no_footprint = (0, 0, False)

def footprints_of(m, q0):
    return table_of(map((lambda x2: footprint_of(q0, x2)), net(m)))

def footprint_at(fs, i):
    v = get(fs, i)
    if v:
        f = v[0]
        return f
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
    v = get(es, e)
    if v:
        found = v[0]
        return found
    return (b'', 0)

def members_within(fuel, s):
    native.tick()
    if fuel == 0:
        return ()
    fuel0 = (fuel - 1)
    if (s == 0):
        return ()
    e = (max(int.bit_length(s) - 1, 0))
    return ((e), members_within(fuel0, (s & ~native.shifted(1, e))))

def members(s):
    return members_within((((max(int.bit_length(s) - 1, 0))) + 1), s)

def scramble(x2):
    y = (native.remainder((native.times((native.plus(x2, 1)), 1181783497276652981)), 2305843009213693951))
    return (native.remainder((native.times(y, (y ^ (y >> 29)))), 2305843009213693951))

def hash_text(s):
    native.tick()
    if not s:
        return 0
    c = s[0]
    rest = s[1:]
    return scramble((native.plus((native.times(256, hash_text(rest))), (c))))

def total(f, l):
    return fold_right((lambda a: (lambda t0: (native.plus(f(a), t0)))), 0, l)

def entry(default, l, i):
    while True:
        native.tick()
        if not l:
            return default(i)
        p = l[0]
        l0 = l[1]
        j = p[0]
        a = p[1]
        if (i == j):
            return a
        l = l0
        continue

def recall(default, k, i):
    if (k[0] >> (i) & 1 == 1):
        return ()
    return (entry(default, k[1], i),)

def replace(l, i, a):
    native.tick()
    if not l:
        return ((i, a), ())
    e = l[0]
    l0 = l[1]
    if (i == e[0]):
        return ((i, a), l0)
    return (e, replace(l0, i, a))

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
        a = e[1]
        return value(a)
    if e[0] == 1:
        z0 = e[1]
        return (z0,)
    if e[0] == 2:
        e0 = e[1]
        v = try_evaluate(value, e0)
        if v:
            x2 = v[0]
            return ((1 if (x2 == 0) else 0),)
        return ()
    o = e[1]
    e1 = e[2]
    f = e[3]
    v1 = try_evaluate(value, e1)
    if v1:
        x3 = v1[0]
        v2 = try_evaluate(value, f)
        if v2:
            y = v2[0]
            return (operate(o, x3, y),)
        return ()
    return ()

unit_observable = ((no_letters, one), ())

def compare_strings(s, t0):
    if (s[0] == t0[0]):
        return compare0(s[1], t0[1])
    if (s[0] < t0[0]):
        return 1
    return 2

def oplus(a, b):
    native.tick()
    if not a:
        return b
    t0 = a[0]
    a_ = a[1]
    def merge(b0):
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
            p = v1[0]
            l = v1[1]
            return ((t0[0], (p, l)), oplus(a_, b_))
        if v == 1:
            return (t0, oplus(a_, b0))
        return (u, merge(b_))
    return merge(b)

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
    a = l[0]
    l0 = l[1]
    if not l0:
        return l
    b = l0[0]
    l1 = l0[1]
    return (oplus(a, b), in_pairs(l1))

def merge_all(rounds, l):
    while True:
        native.tick()
        if not l:
            return concat(l)
        a = l[0]
        l0 = l[1]
        if not l0:
            return a
        if rounds == 0:
            return concat(l)
        rounds0 = (rounds - 1)
        rounds, l = rounds0, in_pairs(l)
        continue

def normalize(a):
    if not a:
        return a
    p = a[0]
    l = a[1]
    s = p[1]
    if not s:
        return merge_all(64, map((lambda t0: (() if not t0[1] else (t0, ()))), a))
    if not l:
        return a
    return merge_all(64, map((lambda t1: (() if not t1[1] else (t1, ()))), a))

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

def absolute(x2):
    if qle_bool((0, 1), x2):
        return x2
    return qopp(x2)

def below_all(n0, qs):
    return forallb((lambda q0: (q0 < n0)), qs)

def valid_action(n0, a):
    if a[0] == 0:
        controls = a[1]
        q0 = a[3]
        return fit(n0, (q0, controls))
    if a[0] == 1:
        c = a[1]
        d = a[2]
        p = a[3]
        if fits(n0, p):
            return qeq_bool(qplus(absolute(c), absolute(d)), (1, 1))
        return False
    if a[0] == 2:
        g = a[1]
        q1 = a[2]
        if probability(g):
            return (q1 < n0)
        return False
    if a[0] == 3:
        p1 = a[1]
        return fits(n0, p1)
    if a[0] == 4:
        q2 = a[1]
        return (q2 < n0)
    if a[0] == 5:
        errors = a[1]
        if forallb((lambda e: (fits(n0, e[1]) if qle_bool((0, 1), e[0]) else False)), errors):
            return qle_bool(fold_right((lambda x2: lambda x3: qplus(x2, x3)), (0, 1), map((lambda p2: p2[0]), errors)), (1, 1))
        return False
    if a[0] == 6:
        p3 = a[1]
        qs = a[2]
        if probability(p3):
            return below_all(n0, qs)
        return False
    if a[0] == 7:
        p4 = a[1]
        return probability(p4)
    return True

def blank_on(qs, s):
    return forallb((lambda q0: (False if (True if (s[0] >> (q0) & 1 == 1) else (s[1] >> (q0) & 1 == 1)) else True)), qs)

def has_x(l):
    if l == 0:
        return False
    if l == 3:
        return False
    return True

def has_z(l):
    if l == 0:
        return False
    if l == 1:
        return False
    return True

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
    a = term0[1]
    k = letter_at(s, c)
    l = letter_at(s, t0)
    s0 = (sxor(single(t0, 1), s) if has_x(k) else s)
    return ((sxor(single(c, 3), s0) if has_z(l) else s0), (sopp(a) if cnot_negates(k, l) else a))

def sandwich(k, term0):
    def f1(pat):
        half_way = sxor(string_of(pat[1]), term0[0])
        k0 = (native.times(turns(pat[1], term0[0]), 3))
        ab = stimes(term0[1], pat[0])
        def f(pat0):
            k1 = (k0 + turns(pat0[1], half_way))
            return (() if (k1 & 1 == 1) else ((sxor(string_of(pat0[1]), half_way), stimes(ab, (sopp(pat0[0]) if negative(k1) else pat0[0]))), ()))
        return flat_map(f, k)
    return flat_map(f1, k)

def square(n0, b):
    def sparse(s):
        return filter((lambda x2: (True if has_x(x2[1]) else has_z(x2[1]))), letters(n0, s))
    return normalize(sandwich(map((lambda t0: (t0[1], sparse(t0[0]))), b), (no_letters, one)))

half = of_Q((1, 2))

half_root = (((1, 2), 2), ())

def gate_combination(g, q0):
    if g[0] == 0:
        return (((half_root, ((q0, 1), ())), ((half_root, ((q0, 3), ())), ())),)
    if g[0] == 3:
        l = g[1]
        return (((one, ((q0, l), ())), ()),)
    return ()

def with_control(c, k):
    def f(pat):
        b = stimes(half, pat[0])
        return ((b, pat[1]), ((sopp(b), ((c, 3), pat[1])), ()))
    return ((half, ()), ((half, ((c, 3), ())), flat_map(f, k)))

def hadamard(q0, t0):
    s = t0[0]
    a = t0[1]
    v = letter_at(s, q0)
    if v == 0:
        return t0
    if v == 2:
        return (s, sopp(a))
    return (sxor(single(q0, 2), s), a)

def phase(q0, t0):
    s = t0[0]
    a = t0[1]
    v = letter_at(s, q0)
    if v == 1:
        return (sxor(single(q0, 3), s), sopp(a))
    if v == 2:
        return (sxor(single(q0, 3), s), a)
    return t0

def pauli_gate(l, q0, t0):
    s = t0[0]
    a = t0[1]
    if (letter_turns(l, letter_at(s, q0)) & 1 == 1):
        return (s, sopp(a))
    return t0

def rotate(cos, sin, p, t0):
    s = t0[0]
    a = t0[1]
    k = turns(p, s)
    if (k & 1 == 1):
        return ((s, stimes(cos, a)), ((sxor(string_of(p), s), stimes(sin, (a if negative(k) else sopp(a)))), ()))
    return (t0, ())

def damp(gamma, keep, q0, t0):
    s = t0[0]
    a = t0[1]
    v = letter_at(s, q0)
    if v == 0:
        return (t0, ())
    if v == 3:
        lost = stimes(gamma, a)
        return ((sxor(single(q0, 3), s), lost), ((s, sminus(a, lost)), ()))
    return ((s, stimes(keep, a)), ())

def flip_chance(errors, s):
    while True:
        native.tick()
        if not errors:
            return (0, 1)
        p0 = errors[0]
        errors0 = errors[1]
        p = p0[0]
        p1 = p0[1]
        if (turns(p1, s) & 1 == 1):
            return qplus0(p, flip_chance(errors0, s))
        errors = errors0
        continue

def noise(errors, t0):
    s = t0[0]
    a = t0[1]
    p = flip_chance(errors, s)
    if (p[0] == 0):
        return t0
    return (s, stimes(of_Q(qminus((1, 1), qmult((2, 1), p))), a))

def mix(rest, qs, t0):
    s = t0[0]
    a = t0[1]
    if blank_on(qs, s):
        return t0
    return (s, stimes(rest, a))

def commuting(p):
    v = (lambda t0: (False if (turns(p, t0[0]) & 1 == 1) else True))
    return (lambda x2: filter(v, x2))

def times_commuting(p, pat):
    s = pat[0]
    a = pat[1]
    k = turns(p, s)
    if (k & 1 == 1):
        return ()
    return ((sxor(string_of(p), s), (sopp(a) if negative(k) else a)), ())

def spread(f, a):
    return normalize(flat_map(f, a))

def signed_surd(roots, x2):
    if qle_bool((0, 1), x2):
        return root(roots, x2)
    return option_map(sopp, root(roots, qopp(x2)))

def adjoint(roots, a):
    if a[0] == 0:
        cs = a[1]
        g = a[2]
        q0 = a[3]
        if not cs:
            if g[0] == 0:
                v = (lambda x2: hadamard(q0, x2))
                return ((lambda x3: map(v, x3)),)
            if g[0] == 1:
                v1 = (lambda x4: phase(q0, x4))
                return ((lambda x5: map(v1, x5)),)
            if g[0] == 2:
                v2 = ((q0, 3), ())
                v3 = (lambda x6: rotate(half_root, half_root, v2, x6))
                return ((lambda x7: spread(v3, x7)),)
            l = g[1]
            v4 = (lambda x8: pauli_gate(l, q0, x8))
            return ((lambda x9: map(v4, x9)),)
        c = cs[0]
        l1 = cs[1]
        if not l1:
            if g[0] == 3:
                l0 = g[1]
                if l0 == 1:
                    v5 = (lambda x10: cnot(c, q0, x10))
                    return ((lambda x11: map(v5, x11)),)
                v6 = gate_combination(g, q0)
                if v6:
                    k = v6[0]
                    v7 = fold_right((lambda x12: lambda x13: with_control(x12, x13)), k, cs)
                    v8 = (lambda x14: sandwich(v7, x14))
                    return ((lambda x15: spread(v8, x15)),)
                return ()
            v9 = gate_combination(g, q0)
            if v9:
                k1 = v9[0]
                v10 = fold_right((lambda x16: lambda x17: with_control(x16, x17)), k1, cs)
                v11 = (lambda x18: sandwich(v10, x18))
                return ((lambda x19: spread(v11, x19)),)
            return ()
        v12 = gate_combination(g, q0)
        if v12:
            k2 = v12[0]
            v13 = fold_right((lambda x20: lambda x21: with_control(x20, x21)), k2, cs)
            v14 = (lambda x22: sandwich(v13, x22))
            return ((lambda x23: spread(v14, x23)),)
        return ()
    if a[0] == 1:
        c1 = a[1]
        d = a[2]
        p = a[3]
        v15 = signed_surd(roots, c1)
        if v15:
            cos = v15[0]
            v16 = signed_surd(roots, d)
            if v16:
                sin = v16[0]
                v17 = (lambda x24: rotate(cos, sin, p, x24))
                return ((lambda x25: spread(v17, x25)),)
            return ()
        return ()
    if a[0] == 2:
        g1 = a[1]
        q1 = a[2]
        v18 = root(roots, qminus((1, 1), g1))
        if v18:
            keep = v18[0]
            v19 = of_Q(g1)
            v20 = (lambda x26: damp(v19, keep, q1, x26))
            return ((lambda x27: spread(v20, x27)),)
        return ()
    if a[0] == 3:
        p1 = a[1]
        return (commuting(p1),)
    if a[0] == 4:
        q2 = a[1]
        v21 = ()
        v22 = (lambda x28: damp(one, v21, q2, x28))
        return ((lambda x29: spread(v22, x29)),)
    if a[0] == 5:
        errors = a[1]
        v23 = (lambda x30: noise(errors, x30))
        return ((lambda x31: map(v23, x31)),)
    if a[0] == 6:
        p2 = a[1]
        qs = a[2]
        v24 = of_Q(qminus((1, 1), p2))
        v25 = (lambda x32: mix(v24, qs, x32))
        return ((lambda x33: map(v25, x33)),)
    return ((lambda a0: a0),)

def measured(p, a, b):
    return oscale(half, oplus(commuting(p)(oplus(a, b)), spread((lambda x2: times_commuting(p, x2)), oplus(a, oopp(b)))))

def tossed(p, a, b):
    return oplus(oscale(of_Q(qminus((1, 1), p)), a), oscale(of_Q(p), b))

def valid(n0, p):
    return forallb((lambda x2: valid_action(n0, x2)), actions_of(p))

def pull_back(post, t0):
    native.tick()
    if t0[0] == 0:
        a = t0[1]
        return post(a)
    if t0[0] == 1:
        f = t0[2]
        t1 = t0[3]
        v = pull_back(post, t1)
        if not v:
            return ()
        p = v[0]
        l = v[1]
        return f((p, l))
    f1 = t0[1]
    t2 = t0[2]
    u = t0[3]
    v1 = pull_back(post, t2)
    if not v1:
        v2 = pull_back(post, u)
        if not v2:
            return ()
        p1 = v2[0]
        l1 = v2[1]
        return f1(normalize(()))(normalize((p1, l1)))
    p2 = v1[0]
    l2 = v1[1]
    return f1(normalize((p2, l2)))(normalize(pull_back(post, u)))

def pull(post, t0):
    return normalize(pull_back(post, t0))

def unfold_actions(roots, default, rest, l, k):
    native.tick()
    if not l:
        return rest(k)
    a1 = l[0]
    l1 = l[1]
    def fork1(f3, v11):
        v12 = unfold_actions(roots, default, rest, l1, learn(k, v11, 0))
        if v12:
            t3 = v12[0]
            v13 = unfold_actions(roots, default, rest, l1, learn(k, v11, 1))
            if v13:
                u1 = v13[0]
                return ((2, f3, t3, u1),)
            return ()
        return ()
    if a1[0] == 3:
        p2 = a1[1]
        result1 = a1[2]
        if result1:
            v14 = result1[0]
            return fork1((lambda x7: lambda x8: measured(p2, x7, x8)), v14)
        v15 = adjoint(roots, a1)
        if v15:
            f4 = v15[0]
            v16 = unfold_actions(roots, default, rest, l1, k)
            if v16:
                t4 = v16[0]
                return ((1, a1, f4, t4),)
            return ()
        return ()
    if a1[0] == 7:
        p3 = a1[1]
        v17 = a1[2]
        return fork1((lambda x9: lambda x10: tossed(p3, x9, x10)), v17)
    if a1[0] == 8:
        e1 = a1[1]
        v18 = a1[2]
        v19 = try_evaluate((lambda x11: recall(default, k, x11)), e1)
        if v19:
            z1 = v19[0]
            return unfold_actions(roots, default, rest, l1, learn(k, v18, z1))
        return ()
    v20 = adjoint(roots, a1)
    if v20:
        f5 = v20[0]
        v21 = unfold_actions(roots, default, rest, l1, k)
        if v21:
            t5 = v21[0]
            return ((1, a1, f5, t5),)
        return ()
    return ()

def unfold(roots, default, finish, p, k):
    native.tick()
    if not p:
        return option_map((lambda x5: (0, x5)), finish(k))
    p2 = p[0]
    p3 = p[1]
    condition1 = p2[0]
    actions1 = p2[1]
    v1 = try_evaluate((lambda x6: recall(default, k, x6)), condition1)
    if v1:
        z1 = v1[0]
        if (z1 == 0):
            return unfold(roots, default, finish, p3, k)
        return unfold_actions(roots, default, (lambda x7: unfold(roots, default, finish, p3, x7)), actions1, k)
    return ()

def through_mask(n0, roots, pat, b):
    p = pat[0]
    mask0 = pat[1]
    if (valid(n0, mask0) if probability(p) else False):
        v = unfold(roots, (lambda _: 0), (lambda _1: (0,)), mask0, defaults)
        if v:
            t0 = v[0]
            return (tossed(p, b, pull((lambda _2: b), t0)),)
        return ()
    return ()

def masked_observable(roots, m, q0, p):
    if fits(m[1], p):
        return fold_right((lambda mask0: (lambda rest: (through_mask(m[1], roots, mask0, rest[0]) if rest else ()))), (((string_of(p), one), ()),), q0[3])
    return ()

def gather(keys, ps):
    return fold_right((lambda p: (lambda past: ((p[1] | past) if (keys >> (p[0]) & 1 == 1) else past))), 0, ps)

def stamp(now, key0, ps):
    native.tick()
    if not ps:
        return ((key0, now), ())
    p = ps[0]
    rest = ps[1]
    if (key0 == p[0]):
        return ((key0, (p[1] | now)), rest)
    if (key0 < p[0]):
        return ((key0, now), ps)
    return (p, stamp(now, key0, rest))

def next_pasts(keys, now, gone, ps):
    kept = filter((lambda p: (False if (gone >> (p[0]) & 1 == 1) else True)), ps)
    if (now == 0):
        return kept
    return fold_right((lambda x2: lambda x3: stamp(now, x2, x3)), kept, members((keys & ~gone)))

def pasts_eqb(ps, ps_):
    while True:
        native.tick()
        if not ps:
            if not ps_:
                return True
            return False
        p = ps[0]
        ps0 = ps[1]
        if not ps_:
            return False
        p_ = ps_[0]
        ps_0 = ps_[1]
        if ((p[1] == p_[1]) if (p[0] == p_[0]) else False):
            ps, ps_ = ps0, ps_0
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
        past = v[0]
        if (label == b''):
            v1 = ((h_[1] == h[1]) if (h_[0] == h[0]) else False)
        else:
            e = ((max(int.bit_length(new) - 1, 0)))
            v1 = ((h_[1] == (h[1] + 1)) if ((h_[0] == (h[0] | native.shifted(1, (e)))) if is_new(es, label, past, h, e) else False) else False)
        if v1:
            if q0[4]:
                return True
            if subset(h[2], h_[2]):
                return pasts_eqb(h_[3], next_pasts(f[1], (past | new), h_[2], h[3]))
            return False
        return False
    return False

def below0(x2, y):
    return (y[1][1] >> (x2[0]) & 1 == 1)

def vertex_of(es, e):
    found = event_at(es, e)
    return (e, found, hash_text(found[0]))

def influence(x2, y):
    if below0(y, x2):
        return (native.times(3, y[2]))
    if below0(x2, y):
        return (native.shifted(y[2], 30))
    return 0

def recolour(l, x2):
    return (x2[0], x2[1], scramble((native.plus(x2[2], total((lambda x3: influence(x2, x3)), l)))))

def refine(l):
    return map((lambda x2: recolour(l, x2)), l)

def outline_of(es, s):
    l = refine(refine(map((lambda x2: vertex_of(es, x2)), members(s))))
    return (total((lambda v: v[2]), l), l)

def alike_vertices(x2, y):
    if (x2[2] == y[2]):
        return (x2[1][0] == y[1][0])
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
    x2 = l[0]
    rest = l[1]
    def try1(tried, untried):
        native.tick()
        if not untried:
            return False
        y1 = untried[0]
        others1 = untried[1]
        done_1 = ((x2, y1), done)
        if alike_vertices(x2, y1):
            v2 = (x2, y1)
            v3 = (pairs_off(rest, done_1, rev_append(tried, others1)) if forallb((lambda x4: compatible(v2, x4)), done_1) else False)
        else:
            v3 = False
        if v3:
            return True
        return try1((y1, tried), others1)
    return try1((), l_)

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
        l = labels[0]
        rest = labels[1]
        es, j, labels = put(es, j, (l, past_through(es, group(into, j)))), (j + 1), rest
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
            return existsb((lambda x2: matches(v, x2)), outlines)
        return forallb(f, ds)
    return False

def none_match(l):
    native.tick()
    if not l:
        return True
    a1 = l[0]
    rest1 = l[1]
    if existsb((lambda x3: matches(a1, x3)), rest1):
        return False
    return none_match(rest1)

def bucket(size0, a):
    return ((native.remainder(a[0], ((size0 + 1)))))

def distinct(ds):
    size0 = length(ds)
    buckets = group_by((lambda x2: bucket(size0, x2)), map(drawn_outline, ds))
    if forallb(well_drawn, ds):
        return forallb((lambda k: none_match(group(buckets, k))), seq(0, (size0 + 1)))
    return False

def signature(es, e):
    def hash(e0):
        v = event_at(es, e0)
        return hash_text(v[0])
    v1 = event_at(es, e)
    return (native.plus(scramble(hash(e)), total(hash, members(v1[1]))))

def occurrences(x2, l):
    return length(filter((lambda x3: (x2 == x3)), l))

def target_of(d):
    v = drawn_events(d)
    return (drawn_outline(d), map((lambda x2: signature(v, x2)), members(drawn_set(d))))

def survey_of(m, q0, all):
    es = table_of(all)
    if q0[0][0] == 0:
        os = q0[0][1]
        needed = length(all)
        return (footprints_of(m, q0), es, length(all), table_of(map((lambda x2: signature(es, x2)), seq(0, needed))), ((map(target_of, os),) if forallb(well_drawn, os) else ()))
    os1 = ()
    return (footprints_of(m, q0), es, length(all), table_of(map((lambda x3: signature(es, x3)), seq(0, 0))), ((map(target_of, os1),) if forallb(well_drawn, os1) else ()))

def signature_in(x2, e):
    v = get(x2[3], e)
    if v:
        found = v[0]
        return found
    return signature(x2[1], e)

def shows_diagram(x2, s, d):
    if well_drawn(d):
        return matches(outline_of(x2[1], s), drawn_outline(d))
    return False

def is_asked(q0, x2, h):
    if q0[0][0] == 0:
        if x2[4]:
            ts = x2[4][0]
            size0 = length(members(h[0]))
            v = filter((lambda t0: (length(t0[1]) == size0)), ts)
            if not v:
                return (False,)
            t1 = v[0]
            l = v[1]
            ours = outline_of(x2[1], h[0])
            return (existsb((lambda t2: matches(ours, t2[0])), (t1, l)),)
        return ()
    if q0[0][0] == 1:
        d = q0[0][1]
        return ((h[1] <= d),)
    return (True,)

def exceeds(x2, ts, s, new):
    ours = map((lambda x3: signature_in(x2, x3)), members((s | native.shifted(1, (new)))))
    def f(t0):
        def too_often(sign):
            return (occurrences(sign, t0[1]) < occurrences(sign, ours))
        return (True if too_often(signature_in(x2, new)) else existsb(too_often, ours))
    return forallb(f, ts)

def beyond(q0, x2, h, i, label):
    if (label == b''):
        return False
    if q0[0][0] == 0:
        if x2[4]:
            ts = x2[4][0]
            v = causes(q0, footprint_at(x2[0], i), label, h)
            if v:
                past = v[0]
                v1 = find((lambda x3: is_new(x2[1], label, past, h, x3)), seq(0, x2[2]))
                if v1:
                    new = v1[0]
                    return exceeds(x2, ts, h[0], new)
                return False
            return False
        return False
    if q0[0][0] == 1:
        d = q0[0][1]
        return (d <= h[1])
    return False

def earlier(t0, l):
    native.tick()
    if not l:
        return ()
    s = l[0]
    rest = l[1]
    if (s == t0):
        return ()
    return (s, earlier(t0, rest))

def list_eqb(eqb0, l, l_):
    while True:
        native.tick()
        if not l:
            if not l_:
                return True
            return False
        a = l[0]
        l0 = l[1]
        if not l_:
            return False
        b = l_[0]
        l_0 = l_[1]
        if eqb0(a)(b):
            l, l_ = l0, l_0
            continue
        return False

def initially(m, v):
    return nth(v, m[3], 0)

def try_holds(m, k, e):
    v = (lambda x2: initially(m, x2))
    v1 = try_evaluate((lambda x3: recall(v, k, x3)), e)
    if v1:
        z0 = v1[0]
        return ((False if (z0 == 0) else True),)
    return ()

def try_text(m, k, pieces):
    native.tick()
    if not pieces:
        return (b'',)
    p = pieces[0]
    rest = pieces[1]
    if p[0] == 0:
        t0 = p[1]
        if not rest:
            return (t0,)
        v = try_text(m, k, rest)
        if v:
            tail = v[0]
            return ((native.joined(t0, tail)),)
        return ()
    v1 = p[1]
    v2 = recall((lambda x2: initially(m, x2)), k, v1)
    if v2:
        z0 = v2[0]
        v3 = try_text(m, k, rest)
        if v3:
            tail1 = v3[0]
            return ((native.joined(piece_text((lambda _: z0), (1, v1)), tail1)),)
        return ()
    return ()

def try_label(m, k, cs):
    while True:
        native.tick()
        if not cs:
            return (b'',)
        p = cs[0]
        rest = cs[1]
        condition = p[0]
        pieces = p[1]
        v = try_holds(m, k, condition)
        if v:
            b = v[0]
            if b:
                return try_text(m, k, pieces)
            cs = rest
            continue
        return ()

def watched(m, q0):
    return flat_map((lambda f: ((f[1], ()) if f[0] == 3 else ())), flat_map(atoms, (m[7], flat_map((lambda p: (p[0], (p[1], ()))), q0[8]))))

def try_fact(m, watch, n0, f):
    if f[0] == 0:
        v = f[1]
        return recall((lambda x2: initially(m, x2)), n0[1], v)
    if f[0] == 1:
        p = f[1]
        return ((1 if (n0[0] >> (p) & 1 == 1) else 0),)
    if f[0] == 2:
        ps = f[1]
        return ((1 if forallb((lambda p1: eqb((n0[0] >> (p1) & 1 == 1), member(p1, ps))), seq(0, m[0])) else 0),)
    ts = f[1]
    v1 = find((lambda x3: list_eqb((lambda x4: lambda x5: (x4 == x5)), ts, x3[0])), combine(watch, n0[2]))
    if v1:
        p2 = v1[0]
        b = p2[1]
        return ((1 if b else 0),)
    return ()

def rule_of(pat):
    i = pat[0]
    t0 = pat[1]
    return (i, t0, set_of(t0[0]), (set_of(t0[1]) & ~set_of(t0[0])), set_of(flat_map(action_qubits, actions_of(t0[3]))))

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
                b = v[0]
                v1 = enabled_rules(m, q0, n0, deep0, rest)
                if v1:
                    others = v1[0]
                    return (((r, others) if b else others),)
                return ()
            return ()
        rules = rest
        continue

def moves_tokens(watch, n0, r, n_):
    if (n_[0] == (set_of(r[1][1]) | (n0[0] & ~r[2]))):
        return list_eqb((lambda x2: lambda x3: eqb(x2, x3)), n_[2], map((lambda pat: (True if pat[1] else member(r[0], pat[0]))), combine(watch, n0[2])))
    return False

def setting_of(m, q0, es, roots, nodes):
    return (map(rule_of, numbered(net(m))), watched(m, q0), survey_of(m, q0, es), roots, table_of(nodes))

def wellformed(m):
    return forallb((lambda t0: ((0 < length(t0[0])) if (qpositive(t0[5]) if valid(m[1], t0[3]) else False) else False)), net(m))

def deep(q0, n0):
    if q0[0][0] == 1:
        d = q0[0][1]
        return (n0[1][1] == d)
    return False

def sleepers(q0, s, n0, enabled, i):
    return filter((lambda j: (False if ordered(q0, s[2][0], i, j) else True)), app(n0[3], earlier(i, enabled)))

def check_edge(q0, s, n0, r, sleeping, pat):
    l = pat[0]
    target0 = pat[1]
    if target0:
        j = target0[0]
        v = get(s[4], j)
        if v:
            n_ = v[0]
            if ((set_of(n_[3]) == sleeping) if (subset((n0[2] | r[4]), n_[2]) if (advances(q0, s[2][0], s[2][1], r[0], l, n0[1], n_[1]) if moves_tokens(s[1], n0[0], r, n_[0]) else False) else False) else False):
                return (((l, n_[0][1]), (0, j)),)
            return ()
        return ()
    if beyond(q0, s[2], n0[1], r[0], l):
        return (((l, n0[0][1]), (1,)),)
    return ()

def fate_of(m, r, edges, k):
    v = try_label(m, k, r[1][4])
    if v:
        l = v[0]
        def takes(pat):
            y = pat[0]
            f = pat[1]
            l_ = y[0]
            needs = y[1]
            if (l == l_):
                if f[0] == 0:
                    return follows((lambda x2: initially(m, x2)), (lambda x3: lambda x4: (x3 == x4)), needs, k)
                return True
            return False
        v1 = find(takes, edges)
        return ((v1[0][1] if v1 else (2,)),)
    return ()

def share_of(q0, enabled, r):
    if q0[6]:
        return qtimes(r[1][5], qinv(fold_right((lambda r0: (lambda total0: qplus0(r0[1][5], total0))), (0, 1), enabled)))
    prior = r[1][5]
    return prior

def without_repeats(l):
    while True:
        native.tick()
        if not l:
            return ()
        i = l[0]
        rest = l[1]
        if member(i, rest):
            l = rest
            continue
        return (i, without_repeats(rest))

def check_move(m, q0, s, n0, enabled, r):
    edges = entry((lambda _: ()), n0[4], r[0])
    v = set_of(sleepers(q0, s, n0, map((lambda r0: r0[0]), enabled), r[0]))
    v1 = map_all((lambda x2: check_edge(q0, s, n0, r, v, x2)), edges)
    if v1:
        checked = v1[0]
        v2 = unfold(s[3], (lambda x3: initially(m, x3)), (lambda x4: fate_of(m, r, checked, x4)), r[1][3], n0[0][1])
        if v2:
            t0 = v2[0]
            return ((r[0], share_of(q0, enabled, r), without_repeats(flat_map((lambda e: ((e[1][1], ()) if e[1][0] == 0 else ())), checked)), t0),)
        return ()
    return ()

def expand(m, q0, s, n0):
    v = enabled_rules(m, q0, n0[0], deep(q0, n0), s[0])
    if v:
        enabled = v[0]
        v1 = map_all((lambda x2: check_move(m, q0, s, n0, enabled, x2)), filter((lambda r: (False if member(r[0], n0[3]) else True)), enabled))
        if v1:
            fs = v1[0]
            return ((n0, enabled, fs),)
        return ()
    return ()

def is_root(m, s, n0):
    if (list_eqb((lambda x5: lambda x6: eqb(x5, x6)), n0[0][2], map((lambda _: False), s[1])) if (follows((lambda x2: initially(m, x2)), (lambda x3: lambda x4: (x3 == x4)), n0[0][1], defaults) if (n0[0][0] == set_of((m[0], ()))) else False) else False):
        seen = n0[1][0]
        events_in = n0[1][1]
        lost = n0[1][2]
        pasts = n0[1][3]
        if seen == 0:
            if events_in == 0:
                if lost == 0:
                    if not pasts:
                        if not n0[3]:
                            return True
                        return False
                    return False
                return False
            return False
        return False
    return False

def combined(x2, c):
    return ssum((lambda pat: stimes(pat[1], x2(pat[0]))), c)

def add_unknown(j, a, c):
    native.tick()
    if not c:
        return ((j, a), ())
    p = c[0]
    rest = c[1]
    i = p[0]
    b = p[1]
    if (i == j):
        b0 = splus(a, b)
        if not b0:
            return rest
        return ((i, b0), rest)
    return ((i, b), add_unknown(j, a, rest))

def equation_at(system, i):
    v = get(system, i)
    if v:
        e = v[0]
        return e
    return ((), (), (), (0, 1))

def substitute(system, c):
    def f2(pat):
        def f1(row0):
            def f(pat0):
                v = stimes(pat[1], pat0[1])
                return (lambda x2: add_unknown(pat0[0], v, x2))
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
    k0 = (k - 1)
    x2 = errors_after(system, eqs, k0)
    next = table_of(map((lambda e: combined(x2, e[1])), eqs))
    def f1(i1):
        v1 = get(next, i1)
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
        return sltb(spread0(system, iter(rounds, (lambda x2: substitute(system, x2)), e[1])), of_Q(e[3]))
    return False

def solved(rounds, eqs):
    system = table_of(eqs)
    size0 = length(eqs)
    errors = errors_after(system, eqs, rounds)
    return forallb((lambda pat: (settles(system, rounds, errors, pat[0], pat[1]) if satisfied(system, size0, pat[1]) else False)), numbered(eqs))

def leading(a):
    if not a:
        return no_letters
    t0 = a[0]
    x2 = t0[0]
    return x2

def bucket0(size0, n0, p):
    return ((native.remainder((native.plus((native.plus((native.times((n0), 7919)), (native.times(p[0], 104729)))), (native.times(p[1], 31)))), (native.plus((native.times(2, (size0))), 1)))))

def index_of(quantities):
    size0 = length(quantities)
    return (size0, group_by((lambda x2: bucket0(size0, x2[1][0], leading(x2[1][1]))), numbered(quantities)))

def look_up(ix, n0, p):
    def f(x2):
        if (x2[1][0] == n0):
            v = compare_strings(p, leading(x2[1][1]))
            v1 = (True if v == 0 else False)
        else:
            v1 = False
        return v1
    return find(f, group(ix[1], bucket0(ix[0], n0, p)))

def eliminate(fuel, ix, n0, a):
    native.tick()
    if not a:
        return ((),)
    p = a[0]
    rest = a[1]
    p0 = p[0]
    c = p[1]
    if fuel == 0:
        return ()
    fuel0 = (fuel - 1)
    v = look_up(ix, n0, p0)
    if v:
        x2 = v[0]
        if not x2[1][1]:
            return ()
        p1 = x2[1][1][0]
        others = x2[1][1][1]
        first = p1[1]
        if is_one(first):
            v1 = eliminate(fuel0, ix, n0, oplus(oopp(oscale(c, others)), rest))
            if v1:
                more = v1[0]
                return (((x2, c), more),)
            return ()
        return ()
    return ()

def express(m, s, ix, n0, a):
    v = get(s[4], n0)
    if v:
        source = v[0]
        return eliminate(ix[0], ix, n0, prune(m[1], source[2], a))
    return ()

def amount_at(m, s, ix, n0, a):
    v = express(m, s, ix, n0, a)
    if v:
        parts = v[0]
        return (ssum((lambda pat: stimes(pat[1], pat[0][1][2])), parts),)
    return ()

def arcs_of(vertices):
    return flat_map((lambda pat: flat_map((lambda f: map((lambda x2: (pat[0], f, x2)), f[2])), pat[1][2])), numbered(vertices))

def only_at(n0, a, f):
    if f[0] == 0:
        j = f[1]
        if (j == n0):
            return a
        return ()
    return ()

def inflow(m, s, ix, a, a0):
    v = express(m, s, ix, a0[0], oscale(of_Q(a0[1][1]), pull((lambda x2: only_at(a0[2], a, x2)), a0[1][3])))
    if v:
        parts = v[0]
        return (map((lambda pat: (pat[0][0], pat[1])), parts),)
    return ()

def equation_of(m, s, ix, incoming, x2):
    v = map_all((lambda x3: inflow(m, s, ix, x2[1], x3)), group(incoming, x2[0]))
    if v:
        inflows = v[0]
        return (((initial_value(m[1], x2[1]) if (x2[0] == 0) else ()), concat(inflows), x2[2], x2[3]),)
    return ()

def check_quantities(m, s, ix, rounds, vertices, quantities):
    v = group_by((lambda a: a[2]), arcs_of(vertices))
    v1 = map_all((lambda x2: equation_of(m, s, ix, v, x2)), quantities)
    if v1:
        equations = v1[0]
        return solved(rounds, equations)
    return False

def probability_of(test, t0):
    return pull((lambda a: (unit_observable if test(a) else ())), t0)

def vanishes(m, s, ix, n0, a):
    v = amount_at(m, s, ix, n0, a)
    if v:
        x2 = v[0]
        if not x2:
            return True
        return False
    return False

def never_happens(m, s, ix, n0, f):
    return vanishes(m, s, ix, n0, probability_of((lambda a: (True if a[0] == 2 else False)), f[3]))

def silence(m, s, n0, r):
    def is_silent(k):
        v = try_label(m, k, r[1][4])
        if v:
            l = v[0]
            return ((l == b''),)
        return ()
    v1 = unfold(s[3], (lambda x2: initially(m, x2)), is_silent, r[1][3], n0[0][1])
    if v1:
        t0 = v1[0]
        return (probability_of((lambda silent: silent), t0),)
    return ()

def surely_silent(m, s, n0, r, root0):
    if has_label(r[1]):
        v = silence(m, s, n0, r)
        if v:
            e = v[0]
            return dominant(prune(m[1], n0[2], oplus(e, oopp(square(m[1], root0)))))
        return False
    return True

def never_silent(m, s, ix, i, n0, r):
    v = silence(m, s, n0, r)
    if v:
        e = v[0]
        return vanishes(m, s, ix, i, e)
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
        v = try_evaluate((lambda x2: try_fact(m, s[1], n0, x2)), e)
        if v:
            z0 = v[0]
            return ((False if (z0 == 0) else True),)
        return ()
    v1 = value(m[7])
    if v1:
        b = v1[0]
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
            bs = v5[0]
            v6 = (lambda x3: initially(m, x3))
            v7 = map_all((lambda x4: recall(v6, n0[1], x4)), q0[9])
            if v7:
                zs = v7[0]
                return ((b, bs, zs),)
            return ()
        return ()
    return ()

def probe_of(m, q0, s, p):
    letters0 = combine(m[6], p)
    v = masked_observable(s[3], m, q0, flat_map((lambda x2: (((x2[0][1], x2[1]), ()) if x2[0][0] == 0 else ())), letters0))
    if v:
        a = v[0]
        return ((letters0, a),)
    return ()

def with_bits(m, k, letters0, a):
    native.tick()
    if not letters0:
        return (a,)
    p1 = letters0[0]
    rest1 = letters0[1]
    r1 = p1[0]
    l1 = p1[1]
    if r1[0] == 0:
        return with_bits(m, k, rest1, a)
    b1 = r1[1]
    if l1 == 0:
        return with_bits(m, k, rest1, a)
    if l1 == 3:
        v1 = recall((lambda x3: initially(m, x3)), k, b1)
        if v1:
            z1 = v1[0]
            return with_bits(m, k, rest1, (a if (z1 == 0) else oopp(a)))
        return ()
    return ((),)

def read(m, s, ix, i, n0, pat):
    letters0 = pat[0]
    a = pat[1]
    v = with_bits(m, n0[0][1], letters0, a)
    if v:
        b = v[0]
        return amount_at(m, s, ix, i, b)
    return ()

def check_sighting(q0, s, ds, x2):
    v = get(ds, x2[1])
    if v:
        d = v[0]
        v1 = is_asked(q0, s[2], x2[0])
        if v1:
            b = v1[0]
            if b:
                return shows_diagram(s[2], x2[0][0], d)
            return False
        return False
    return False

def check_role(m, q0, s, ix, sightings, probes, i, v):
    if v[0][5][0] == 0:
        k = v[0][5][1]
        v1 = get(sightings, k)
        if v1:
            x2 = v1[0]
            if ((v[0][1][1] == x2[0][1]) if (v[0][1][0] == x2[0][0]) else False):
                if (False if goes_on(q0, v) else forallb((lambda x3: never_silent(m, s, ix, i, v[0], x3)), v[1])):
                    v2 = try_ending(m, q0, s, v[0][0])
                    if v2:
                        e = v2[0]
                        v3 = map_all((lambda x4: read(m, s, ix, i, v[0], x4)), probes)
                        if v3:
                            values = v3[0]
                            return (((x2[1], e, values),),)
                        return ()
                    return ()
                return ()
            return ()
        return ()
    if v[0][5][0] == 1:
        t0 = v[0][5][1]
        root0 = v[0][5][2]
        v4 = find((lambda r: (r[0] == t0)), v[1])
        if v4:
            r1 = v4[0]
            if surely_silent(m, s, v[0], r1, root0):
                return ((),)
            return ()
        return ()
    if v[0][5][0] == 2:
        if goes_on(q0, v):
            return ((),)
        return ()
    v5 = is_asked(q0, s[2], v[0][1])
    if v5:
        asked = v5[0]
        if asked:
            return ()
        return ((),)
    return ()

def ledger(m, q0, s, ix, ds, sightings, vertices):
    v = table_of(ds)
    if forallb((lambda x2: check_sighting(q0, s, v, x2)), sightings):
        if forallb((lambda pat: forallb((lambda x3: never_happens(m, s, ix, pat[0], x3)), pat[1][2])), numbered(vertices)):
            v1 = map_all((lambda x4: probe_of(m, q0, s, x4)), words(m))
            if v1:
                probes = v1[0]
                table0 = table_of(sightings)
                return map_all((lambda pat1: check_role(m, q0, s, ix, table0, probes, pat1[0], pat1[1])), numbered(vertices))
            return ()
        return ()
    return ()

def rows_of(entries):
    return flat_map((lambda e: ((e[0], ()) if e else ())), entries)

def check_graph(m, q0, ds, e):
    s = setting_of(m, q0, e[0], e[1], e[2])
    ix = index_of(e[3])
    v = hd_error(e[2])
    if v:
        first = v[0]
        if (is_root(m, s, first) if wellformed(m) else False):
            v1 = map_all((lambda x2: expand(m, q0, s, x2)), e[2])
            if v1:
                vertices = v1[0]
                if check_quantities(m, s, ix, e[4], vertices, e[3]):
                    return option_map(rows_of, ledger(m, q0, s, ix, ds, e[5], vertices))
                return ()
            return ()
        return ()
    return ()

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
    a = u[0]
    u0 = u[1]
    if not v:
        return u
    b = v[0]
    v0 = v[1]
    return (splus(a, b), nplus(u0, v0))

def nscale(c, v):
    return map((lambda x2: stimes(c, x2)), v)

def nsum(f, l):
    native.tick()
    if not l:
        return ()
    a = l[0]
    l0 = l[1]
    return nplus(f(a), nsum(f, l0))

def neqb(u, v):
    native.tick()
    if not u:
        return forallb((lambda a2: (True if not a2 else False)), v)
    a3 = u[0]
    u1 = u[1]
    if not v:
        return forallb((lambda a4: (True if not a4 else False)), u)
    b1 = v[0]
    v1 = v[1]
    if seqb(a3, b1):
        return neqb(u1, v1)
    return False

def ndot(u, v):
    native.tick()
    if not u:
        return ()
    a = u[0]
    u0 = u[1]
    if not v:
        return ()
    b = v[0]
    v0 = v[1]
    return splus(stimes(a, b), ndot(u0, v0))

def zplus(a, b):
    return (splus(a[0], b[0]), splus(a[1], b[1]))

def zminus(a, b):
    return (sminus(a[0], b[0]), sminus(a[1], b[1]))

def i_times_minus(a, b):
    return (sminus(b[1], a[1]), sminus(a[0], b[0]))

def conjugate_times(pat, pat0):
    a = pat[0]
    b = pat[1]
    c = pat0[0]
    d = pat0[1]
    return (splus(stimes(a, c), stimes(b, d)), sminus(stimes(a, d), stimes(b, c)))

def amplitude(v, x2):
    while True:
        native.tick()
        if not v:
            return ((), ())
        p = v[0]
        v0 = v[1]
        p0 = p[0]
        b = p[1]
        y = p0[0]
        a = p0[1]
        if (y == x2):
            return (a, b)
        v = v0
        continue

def half_of(h, v):
    while True:
        native.tick()
        if not v:
            return ()
        p = v[0]
        v0 = v[1]
        p0 = p[0]
        b = p[1]
        y = p0[0]
        a = p0[1]
        if eqb((y >> 0 & 1 == 1), h):
            return ((((y >> 1), a), b), half_of(h, v0))
        v = v0
        continue

def stretched(d, v):
    return map((lambda pat: ((pat[0][0], stimes(d, pat[0][1])), stimes(d, pat[1]))), v)

def block(b, c, pairs):
    while True:
        native.tick()
        if not pairs:
            return ()
        p = pairs[0]
        pairs0 = pairs[1]
        u = p[0]
        v = p[1]
        v1 = half_of(b, u)
        if not v1:
            pairs = pairs0
            continue
        p0 = v1[0]
        l = v1[1]
        v2 = half_of(c, v)
        if not v2:
            pairs = pairs0
            continue
        p1 = v2[0]
        l0 = v2[1]
        return (((p0, l), (p1, l0)), block(b, c, pairs0))

def zip_with(f, l, l_):
    native.tick()
    if not l:
        return ()
    a = l[0]
    l0 = l[1]
    if not l_:
        return ()
    b = l_[0]
    l_0 = l_[1]
    return (f(a)(b), zip_with(f, l0, l_0))

def elements(n0, pairs):
    native.tick()
    if n0 == 0:
        def f(pat):
            v = conjugate_times(amplitude(pat[0], 0), amplitude(pat[1], 0))
            return (lambda x2: zplus(v, x2))
        return (fold_right(f, ((), ()), pairs), ())
    n1 = (n0 - 1)
    a = elements(n1, block(False, False, pairs))
    b = elements(n1, block(False, True, pairs))
    c = elements(n1, block(True, False, pairs))
    d = elements(n1, block(True, True, pairs))
    return app(zip_with((lambda x3: lambda x4: zplus(x3, x4)), a, d), app(zip_with((lambda x5: lambda x6: zplus(x5, x6)), b, c), app(zip_with((lambda x7: lambda x8: i_times_minus(x7, x8)), c, b), zip_with((lambda x9: lambda x10: zminus(x9, x10)), a, d))))

def expand0(n0, s):
    if forallb((lambda pat: nonneg(pat[0])), s):
        return (map((lambda p: p[0]), elements(n0, map((lambda pat1: (stretched(pat1[0], pat1[1]), pat1[1])), s))),)
    return ()

def score(m, y, spared, i, vs, given):
    native.tick()
    if not vs:
        return (((), ()),)
    v4 = vs[0]
    vs1 = vs[1]
    if not given:
        if (forallb((lambda a2: (True if not a2 else False)), v4) if spared else False):
            return score(m, y, spared, (i + 1), vs1, given)
        return ()
    a3 = given[0]
    rest1 = given[1]
    p1 = a3[0]
    slack1 = a3[1]
    j1 = p1[0]
    m2 = p1[1]
    if (j1 == i):
        v5 = expand0(width(m), m2)
        if v5:
            m3 = v5[0]
            v6 = expand0(width(m), slack1)
            if v6:
                slack2 = v6[0]
                if neqb(y, nplus(v4, slack2)):
                    v7 = score(m, y, spared, (i + 1), vs1, rest1)
                    if v7:
                        p2 = v7[0]
                        effects1 = p2[0]
                        won1 = p2[1]
                        return ((nplus(m3, effects1), splus(ndot(m3, v4), won1)),)
                    return ()
                return ()
            return ()
        return ()
    if (forallb((lambda a4: (True if not a4 else False)), v4) if spared else False):
        return score(m, y, spared, (i + 1), vs1, given)
    return ()

def bracket(m, vs, c):
    v = expand0(width(m), c[1])
    if v:
        y = v[0]
        v1 = score(m, c[0], neqb(c[0], y), 0, vs, c[2])
        if v1:
            p = v1[0]
            effects = p[0]
            won = p[1]
            if neqb(effects, (one, ())):
                return ((won, first_number(c[0])),)
            return ()
        return ()
    return ()

def bracket_all(m, views, cs):
    native.tick()
    if not views:
        return (((), ()),)
    vs = views[0]
    views0 = views[1]
    if not cs:
        return ()
    c = cs[0]
    cs0 = cs[1]
    v = bracket(m, vs, c)
    if v:
        p = v[0]
        low = p[0]
        high = p[1]
        v1 = bracket_all(m, views0, cs0)
        if v1:
            p0 = v1[0]
            lows = p0[0]
            highs = p0[1]
            return ((splus(low, lows), splus(high, highs)),)
        return ()
    return ()

def word_xor(p, g):
    native.tick()
    if not p:
        return p
    k = p[0]
    p0 = p[1]
    if not g:
        return p
    l = g[0]
    g0 = g[1]
    return (letter_xor(k, l), word_xor(p0, g0))

def word_turns(p, g):
    native.tick()
    if not p:
        return 0
    k = p[0]
    p0 = p[1]
    if not g:
        return 0
    l = g[0]
    g0 = g[1]
    return (letter_turns(k, l) + word_turns(p0, g0))

def word_eqb(p, g):
    while True:
        native.tick()
        if not p:
            if not g:
                return True
            return False
        k = p[0]
        p0 = p[1]
        if not g:
            return False
        l = g[0]
        g0 = g[1]
        if (letter_number(k) == letter_number(l)):
            p, g = p0, g0
            continue
        return False

def group_of(n0, stabilizers):
    native.tick()
    if not stabilizers:
        return ((repeat(0, n0), 0), ())
    p = stabilizers[0]
    rest = stabilizers[1]
    minus = p[0]
    g = p[1]
    others = group_of(n0, rest)
    def f(pat):
        p1 = word_xor(pat[0], g)
        return (p1, (((2 if minus else 0) + word_turns(p1, g)) + pat[1]))
    return app(others, map(f, others))

def real_part(p, k):
    if (k & 1 == 1):
        return ()
    if negative(k):
        return sopp(p)
    return p

def expectations(n0, rho):
    if rho[0] == 0:
        values = rho[1]
        return (values,)
    terms = rho[1]
    if forallb((lambda term0: forallb((lambda s: (length(s[1]) == n0)), term0[1])), terms):
        def f(pat):
            p0 = of_Q(pat[0])
            return map((lambda pat0: (pat0[0], real_part(p0, pat0[1]))), group_of(n0, pat[1]))
        return (flat_map(f, terms),)
    return ()

def check_side(m, side, v):
    if side:
        p = side[0]
        w = p[0]
        rho = p[1]
        v1 = expectations(width(m), rho)
        if v1:
            values = v1[0]
            by_word = group_by((lambda x2: position(x2[0])), values)
            def value(p0):
                return ssum((lambda pat: (pat[1] if word_eqb(p0, pat[0]) else ())), group(by_word, position(p0)))
            if is_positive(first_number(v)):
                v2 = sminus(w, first_number(v))
                if not v2:
                    return neqb(nscale(first_number(v), map(value, words(m))), v)
                return False
            return False
        return False
    v3 = first_number(v)
    if not v3:
        return True
    return False

def ratio(part, whole):
    return (part, part, whole)

def at_most(x2, r):
    return sleb(r[1], stimes(of_Q(x2), r[2]))

def at_least(x2, r):
    return sleb(stimes(of_Q(x2), r[2]), r[0])

def exceeds0(x2, r):
    return sltb(stimes(of_Q(x2), r[2]), r[0])

def inside(b, r):
    if at_least(b[0], r):
        return at_most(b[1], r)
    return False

def decides(epsilon, passes, r):
    if passes:
        return at_most(epsilon, r)
    return exceeds0(epsilon, r)

def all_at_most(x2, rs):
    if qle_bool((0, 1), x2):
        return forallb((lambda x3: at_most(x2, x3)), rs)
    return False

def largest_inside(b, rs):
    if (True if qle_bool(b[0], (0, 1)) else existsb((lambda x2: at_least(b[0], x2)), rs)):
        return all_at_most(b[1], rs)
    return False

def largest_decides(epsilon, passes, rs):
    if passes:
        return all_at_most(epsilon, rs)
    return existsb((lambda x2: exceeds0(epsilon, x2)), rs)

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
                p3 = v[0]
                l = p3[0]
                h = p3[1]
                w = stimes(w1, w0)
                return ((sminus(l, w), sminus(h, w), w),)
            return ()
        return ()
    return ()

def check_guessing(m, count, views, cs, b):
    columns = nsum((lambda x2: map(first_number, x2)), views)
    totals = map((lambda i: nth(i, columns, ())), seq(0, count))
    w = ssum((lambda t0: t0), totals)
    if (largest_inside(b[1], map((lambda t1: ratio(t1, w)), totals)) if is_positive(w) else False):
        v = bracket_all(m, views, cs)
        if v:
            p = v[0]
            l = p[0]
            h = p[1]
            return inside(b[0], (l, h, w))
        return False
    return False

v = (lambda x2: lambda x3: (x2 == x3))
same_value = (lambda x4: lambda x5: list_eqb(v, x4, x5))

def all_different(values):
    while True:
        native.tick()
        if not values:
            return True
        z0 = values[0]
        values0 = values[1]
        if existsb(same_value(z0), values0):
            return False
        values = values0
        continue

def added_up(select, rows):
    return nsum((lambda r: r[2]), filter((lambda r1: select(r1[1])), rows))

def sides_of(rows):
    return (added_up((lambda e: e[0]), rows), added_up((lambda e1: (False if e1[0] else True)), rows))

def check_share(rows, pat):
    k = pat[0]
    b = pat[1]
    def weight(select):
        return first_number(added_up((lambda e: select(nth(k, e[1], (False, False)))), rows))
    whole = weight((lambda p: p[1]))
    if is_positive(whole):
        return inside(b, ratio(weight((lambda pat0: (pat0[1] if pat0[0] else False))), whole))
    return False

def by_value(values, rows):
    return map((lambda z0: added_up((lambda e: same_value(e[2])(z0)), rows)), values)

def if_present(claim, test):
    if claim:
        a = claim[0]
        return test(a)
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
    fs0 = fs[1]
    if not sides:
        return ()
    s = sides[0]
    sides0 = sides[1]
    if not css:
        return ()
    cs = css[0]
    css0 = css[1]
    if (check_side(m, f[2], s[1]) if check_side(m, f[1], s[0]) else False):
        v1 = distance_range(m, (s, ()), cs)
        if v1:
            r = v1[0]
            if if_present(f[3], (lambda pat: (decides(q0[1], pat[1], r) if inside(pat[0], r) else False))):
                v2 = check_findings(m, q0, fs0, sides0, css0)
                if v2:
                    rs = v2[0]
                    return ((r, rs),)
                return ()
            return ()
        return ()
    return ()

def check_observations(q0, fs):
    ds = map((lambda f: f[0]), fs)
    if distinct(ds):
        if q0[0][0] == 0:
            os = q0[0][1]
            if covers(ds, os):
                return covers(os, ds)
            return False
        return forallb((lambda f1: (True if present(f1[1]) else present(f1[2]))), fs)
    return False

def proves(r, test):
    if r:
        r0 = r[0]
        return test(r0)
    return False

def check_verdict(q0, fs, rs, whole, v1):
    if (eqb(v1[2], forallb((lambda f: (True if present(f[2]) else (False if present(f[1]) else True))), fs)) if largest_inside(v1[0], rs) else False):
        if q0[7]:
            return proves(whole, (lambda x6: decides(q0[1], v1[1], x6)))
        return largest_decides(q0[1], v1[1], rs)
    return False

def check_claims(m, q0, c, rows, e):
    v1 = group_by((lambda r: r[0]), rows)
    groups = map((lambda x6: group(v1, x6)), seq(0, length(c[0])))
    sides = map(sides_of, groups)
    whole = distance_range(m, sides, e[1])
    v2 = check_findings(m, q0, c[0], sides, e[0])
    if v2:
        rs = v2[0]
        if ((forallb((lambda x9: check_share(rows, x9)), numbered(c[3])) if (length(c[3]) == length(q0[8])) else False) if (if_present(c[2], (lambda pat: (check_guessing(m, 2, map((lambda s: (s[0], (s[1], ()))), sides), e[2], (pat[0][1], pat[1])) if proves(whole, (lambda x8: inside(pat[0][0], x8))) else False))) if (if_present(c[1], (lambda x7: check_verdict(q0, c[0], rs, whole, x7))) if check_observations(q0, c[0]) else False) else False) else False):
            return if_present(c[4], (lambda b: (check_guessing(m, length(e[3]), map((lambda x10: by_value(e[3], x10)), groups), e[4], b) if (forallb((lambda r1: existsb(same_value(r1[1][2]), e[3])), rows) if all_different(e[3]) else False) else False)))
        return False
    return False

def first_failure(f, l):
    def f1(x6):
        v1 = f(x6[1])
        return (False if v1 else True)
    return option_map((lambda p: p[0]), find(f1, numbered(l)))

def refusal(m, q0, c, e):
    s = setting_of(m, q0, e[0], e[1], e[2])
    ix = index_of(e[3])
    if wellformed(m):
        if existsb((lambda x6: is_root(m, s, x6)), firstn(1, e[2])):
            v1 = map_all((lambda x7: expand(m, q0, s, x7)), e[2])
            if v1:
                vertices = v1[0]
                if check_quantities(m, s, ix, e[4], vertices, e[3]):
                    v2 = ledger(m, q0, s, ix, map((lambda f: f[0]), c[0]), e[5], vertices)
                    if v2:
                        return (6, ())
                    return (5, ())
                v3 = group_by((lambda a: a[2]), arcs_of(vertices))
                v4 = first_failure((lambda x8: equation_of(m, s, ix, v3, x8)), e[3])
                if v4:
                    n0 = v4[0]
                    return (3, (n0,))
                return (4, ())
            return (2, first_failure((lambda x9: expand(m, q0, s, x9)), e[2]))
        return (1, ())
    return (0, ())

def check(m, q0, c, e):
    v1 = check_graph(m, q0, map((lambda f: f[0]), c[0]), e[0])
    if v1:
        rows = v1[0]
        return check_claims(m, q0, c, rows, e[1])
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
    'graph_evidence': {'Build_graph_evidence': (['list(event)', 'list(positive)', 'list(node)', 'list(quantity)', 'nat', 'list(sighting)'], lambda x0, x1, x2, x3, x4, x5: (x0, x1, x2, x3, x4, x5))},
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
    'claims_evidence': {'Build_claims_evidence': (['list(list(certificate))', 'list(certificate)', 'list(certificate)', 'list(list(z))', 'list(certificate)'], lambda x0, x1, x2, x3, x4: (x0, x1, x2, x3, x4))},
    'certificate': {'Build_certificate': (['list(list(prod(q, positive)))', 'list(prod(list(prod(q, positive)), list(prod(prod(n, list(prod(q, positive))), list(prod(q, positive))))))', 'list(prod(prod(nat, list(prod(list(prod(q, positive)), list(prod(prod(n, list(prod(q, positive))), list(prod(q, positive))))))), list(prod(list(prod(q, positive)), list(prod(prod(n, list(prod(q, positive))), list(prod(q, positive))))))))'], lambda x0, x1, x2: (x0, x1, x2))},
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
    'graph_evidence': ['all_events', 'roots', 'nodes', 'quantities', 'rounds', 'sightings'],
    'event': ['event_label', 'event_past'],
    'node': ['classical', 'past', 'touched', 'asleep', 'moves', 'node_role'],
    'control': ['tokens', 'variables', 'has_fired'],
    'history': ['seen', 'events_in', 'lost', 'pasts'],
    'quantity': ['site', 'sought', 'amount', 'margin_of'],
    'sighting': ['sighted', 'position'],
    'claims_evidence': ['leakages', 'whole_leakage', 'whole_guess', 'joint_values', 'namings'],
    'certificate': ['dual', 'spare', 'answers'],
}
