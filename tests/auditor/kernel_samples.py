"""GENERATED from coq/Samples.v by `python3 run.py prove --update`. Do not edit."""
# ruff: noqa
# mypy: ignore-errors
# fmt: off
from spoqpn_audit.kernel import native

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

def to_little_uint(p):
    native.tick()
    if p & 1 and p > 1:
        return succ_double(to_little_uint((p >> 1)))
    if not p & 1:
        return double(to_little_uint((p >> 1)))
    return (2, (0,))

def to_uint(p):
    return rev(to_little_uint(p))

def map(f, l):
    native.tick()
    if not l:
        return ()
    return (f(l[0]), map(f, l[1]))

def to_int(n0):
    if n0 == 0:
        return (0, (1, (0,)))
    if n0 > 0:
        return (0, to_uint(n0))
    return (1, to_uint((-n0)))

def eqb0(a, b):
    if (eqb((a >> 6 & 1 == 1), (b >> 6 & 1 == 1)) if (eqb((a >> 5 & 1 == 1), (b >> 5 & 1 == 1)) if (eqb((a >> 4 & 1 == 1), (b >> 4 & 1 == 1)) if (eqb((a >> 3 & 1 == 1), (b >> 3 & 1 == 1)) if (eqb((a >> 2 & 1 == 1), (b >> 2 & 1 == 1)) if (eqb((a >> 1 & 1 == 1), (b >> 1 & 1 == 1)) if eqb((a >> 0 & 1 == 1), (b >> 0 & 1 == 1)) else False) else False) else False) else False) else False) else False):
        return eqb((a >> 7 & 1 == 1), (b >> 7 & 1 == 1))
    return False

def list_ascii_of_string(s):
    native.tick()
    if not s:
        return ()
    return (s[0], list_ascii_of_string(s[1:]))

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

def grid(f, l, l_):
    return map((lambda a: map(f(a), l_)), l)

def each(l, fs):
    return grid((lambda f: f), fs, l)

def pairs(l, l_, fs):
    return map((lambda f: grid(f, l, l_)), fs)

nats = (0, (1, (2, (7, (12, ())))))

positives = (1, (2, (7, (18446744073709551629, ()))))

naturals = (0, (1, (6, (13, (18446744073709551629, ())))))

positions = (0, (1, (2, (64, (70, ())))))

integers = (0, (1, ((-1), (6, ((-9), (16, (18446744073709551630, ((-4294967299), ()))))))))

texts = (b'', (native.joined(bytes((97,)), b''), (native.joined(bytes((97,)), native.joined(bytes((98,)), b'')), (native.joined(bytes((195,)), native.joined(bytes((169,)), b'')), ()))))

def adders(n0, made):
    native.tick()
    if n0 == 0:
        return made
    return adders((n0 - 1), ((lambda x1: (n0 + x1)), made))

def digits(p):
    native.tick()
    if p & 1 and p > 1:
        return (True, digits((p >> 1)))
    if not p & 1:
        return (False, digits((p >> 1)))
    return (True, ())

def parts(z0):
    if z0 == 0:
        return ()
    if z0 > 0:
        return ((True, digits(z0)),)
    return ((False, digits((-z0))),)

def recomputed(_):
    v = (lambda x81: (x81))
    return (((((((((((pairs(nats, nats, ((lambda x: lambda x1: (x + x1)), ((lambda x2: lambda x3: (max(x2 - x3, 0))), ((lambda x4: lambda x5: (native.times(x4, x5))), ())))), pairs(nats, nats, ((lambda x6: lambda x7: (x6 == x7)), ((lambda x8: lambda x9: (x8 <= x9)), ((lambda x10: lambda x11: (x10 < x11)), ()))))), map((lambda x12: (x12 & 1 == 1)), nats)), map((lambda x13: (x13 >> 1)), nats)), map((lambda x14: (x14 + 1)), nats)), map((lambda x15: (x15)), nats)), map((lambda x16: (x16)), positions)), (grid((lambda x17: lambda x18: (native.times(x17, x18))), positives, positives), pairs(positives, positives, ((lambda x19: lambda x20: (x19 == x20)), ((lambda x21: lambda x22: (x21 < x22)), ()))))), ((((((pairs(naturals, naturals, ((lambda x23: lambda x24: (native.plus(x23, x24))), ((lambda x25: lambda x26: (native.times(x25, x26))), ((lambda x27: lambda x28: (native.remainder(x27, x28))), ((lambda x29: lambda x30: (x29 & x30)), ((lambda x31: lambda x32: (x31 | x32)), ((lambda x33: lambda x34: (x33 ^ x34)), ((lambda x35: lambda x36: (x35 & ~x36)), ())))))))), pairs(naturals, naturals, ((lambda x37: lambda x38: (x37 == x38)), ((lambda x39: lambda x40: (x39 < x40)), ())))), pairs(naturals, positions, ((lambda x41: lambda x42: (x41 | native.shifted(1, x42))), ((lambda x43: lambda x44: (x43 & ~native.shifted(1, x44))), ((lambda x45: lambda x46: (native.shifted(x45, x46))), ((lambda x47: lambda x48: (x47 >> x48)), ())))))), grid((lambda x49: lambda x50: (x49 >> x50 & 1 == 1)), naturals, positions)), grid((lambda x51: lambda x52: (native.compare(x51, x52))), naturals, naturals)), map((lambda x53: (max(int.bit_length(x53) - 1, 0))), naturals)), map((lambda x54: (native.shifted(1, x54) - 1)), positions))), (((pairs(integers, integers, ((lambda x55: lambda x56: (native.plus(x55, x56))), ((lambda x57: lambda x58: (native.plus(x57, -x58))), ((lambda x59: lambda x60: (native.times(x59, x60))), ((lambda x61: lambda x62: (native.quotient(x61, x62))), ((lambda x63: lambda x64: (native.remainder(x63, x64))), ((lambda x65: lambda x66: (native.gcd(x65, x66))), ()))))))), pairs(integers, integers, ((lambda x67: lambda x68: (x67 == x68)), ((lambda x69: lambda x70: (x69 <= x70)), ((lambda x71: lambda x72: (x71 < x72)), ()))))), grid((lambda x73: lambda x74: (native.compare(x73, x74))), integers, integers)), each(integers, ((lambda x75: (-x75)), ((lambda x76: (native.root(x76))), ()))))), ((((grid((lambda x77: lambda x78: (x77 == x78)), texts, texts), grid((lambda x79: lambda x80: (native.joined(x79, x80))), texts, texts)), map((lambda x82: map(v, x82)), map(list_ascii_of_string, texts))), map((lambda z0: string_of_int(to_int(z0))), (0, (10, ((-35), ()))))), grid((lambda x83: lambda x84: eqb0(x83, x84)), (97, (99, ())), (97, (113, ()))))), (each(nats, adders(3, ())), map(parts, (0, (6, ((-9), ()))))))

computed = ((((((((((((((0, (1, (2, (7, (12, ()))))), ((1, (2, (3, (8, (13, ()))))), ((2, (3, (4, (9, (14, ()))))), ((7, (8, (9, (14, (19, ()))))), ((12, (13, (14, (19, (24, ()))))), ()))))), (((0, (0, (0, (0, (0, ()))))), ((1, (0, (0, (0, (0, ()))))), ((2, (1, (0, (0, (0, ()))))), ((7, (6, (5, (0, (0, ()))))), ((12, (11, (10, (5, (0, ()))))), ()))))), (((0, (0, (0, (0, (0, ()))))), ((0, (1, (2, (7, (12, ()))))), ((0, (2, (4, (14, (24, ()))))), ((0, (7, (14, (49, (84, ()))))), ((0, (12, (24, (84, (144, ()))))), ()))))), ()))), (((True, (False, (False, (False, (False, ()))))), ((False, (True, (False, (False, (False, ()))))), ((False, (False, (True, (False, (False, ()))))), ((False, (False, (False, (True, (False, ()))))), ((False, (False, (False, (False, (True, ()))))), ()))))), (((True, (True, (True, (True, (True, ()))))), ((False, (True, (True, (True, (True, ()))))), ((False, (False, (True, (True, (True, ()))))), ((False, (False, (False, (True, (True, ()))))), ((False, (False, (False, (False, (True, ()))))), ()))))), (((False, (True, (True, (True, (True, ()))))), ((False, (False, (True, (True, (True, ()))))), ((False, (False, (False, (True, (True, ()))))), ((False, (False, (False, (False, (True, ()))))), ((False, (False, (False, (False, (False, ()))))), ()))))), ())))), (False, (True, (False, (True, (False, ())))))), (0, (0, (1, (3, (6, ())))))), (1, (2, (3, (8, (13, ())))))), (0, (1, (2, (7, (12, ())))))), (0, (1, (2, (64, (70, ())))))), (((1, (2, (7, (18446744073709551629, ())))), ((2, (4, (14, (36893488147419103258, ())))), ((7, (14, (49, (129127208515966861403, ())))), ((18446744073709551629, (36893488147419103258, (129127208515966861403, (340282366920938463942989953348216553641, ())))), ())))), (((True, (False, (False, (False, ())))), ((False, (True, (False, (False, ())))), ((False, (False, (True, (False, ())))), ((False, (False, (False, (True, ())))), ())))), (((False, (True, (True, (True, ())))), ((False, (False, (True, (True, ())))), ((False, (False, (False, (True, ())))), ((False, (False, (False, (False, ())))), ())))), ())))), (((((((((0, (1, (6, (13, (18446744073709551629, ()))))), ((1, (2, (7, (14, (18446744073709551630, ()))))), ((6, (7, (12, (19, (18446744073709551635, ()))))), ((13, (14, (19, (26, (18446744073709551642, ()))))), ((18446744073709551629, (18446744073709551630, (18446744073709551635, (18446744073709551642, (36893488147419103258, ()))))), ()))))), (((0, (0, (0, (0, (0, ()))))), ((0, (1, (6, (13, (18446744073709551629, ()))))), ((0, (6, (36, (78, (110680464442257309774, ()))))), ((0, (13, (78, (169, (239807672958224171177, ()))))), ((0, (18446744073709551629, (110680464442257309774, (239807672958224171177, (340282366920938463942989953348216553641, ()))))), ()))))), (((0, (0, (0, (0, (0, ()))))), ((1, (0, (1, (1, (1, ()))))), ((6, (0, (0, (6, (6, ()))))), ((13, (0, (1, (0, (13, ()))))), ((18446744073709551629, (0, (5, (3, (0, ()))))), ()))))), (((0, (0, (0, (0, (0, ()))))), ((0, (1, (0, (1, (1, ()))))), ((0, (0, (6, (4, (4, ()))))), ((0, (1, (4, (13, (13, ()))))), ((0, (1, (4, (13, (18446744073709551629, ()))))), ()))))), (((0, (1, (6, (13, (18446744073709551629, ()))))), ((1, (1, (7, (13, (18446744073709551629, ()))))), ((6, (7, (6, (15, (18446744073709551631, ()))))), ((13, (13, (15, (13, (18446744073709551629, ()))))), ((18446744073709551629, (18446744073709551629, (18446744073709551631, (18446744073709551629, (18446744073709551629, ()))))), ()))))), (((0, (1, (6, (13, (18446744073709551629, ()))))), ((1, (0, (7, (12, (18446744073709551628, ()))))), ((6, (7, (0, (11, (18446744073709551627, ()))))), ((13, (12, (11, (0, (18446744073709551616, ()))))), ((18446744073709551629, (18446744073709551628, (18446744073709551627, (18446744073709551616, (0, ()))))), ()))))), (((0, (0, (0, (0, (0, ()))))), ((1, (0, (1, (0, (0, ()))))), ((6, (6, (0, (2, (2, ()))))), ((13, (12, (9, (0, (0, ()))))), ((18446744073709551629, (18446744073709551628, (18446744073709551625, (18446744073709551616, (0, ()))))), ()))))), ()))))))), (((True, (False, (False, (False, (False, ()))))), ((False, (True, (False, (False, (False, ()))))), ((False, (False, (True, (False, (False, ()))))), ((False, (False, (False, (True, (False, ()))))), ((False, (False, (False, (False, (True, ()))))), ()))))), (((False, (True, (True, (True, (True, ()))))), ((False, (False, (True, (True, (True, ()))))), ((False, (False, (False, (True, (True, ()))))), ((False, (False, (False, (False, (True, ()))))), ((False, (False, (False, (False, (False, ()))))), ()))))), ()))), (((1, (2, (4, (18446744073709551616, (1180591620717411303424, ()))))), ((1, (3, (5, (18446744073709551617, (1180591620717411303425, ()))))), ((7, (6, (6, (18446744073709551622, (1180591620717411303430, ()))))), ((13, (15, (13, (18446744073709551629, (1180591620717411303437, ()))))), ((18446744073709551629, (18446744073709551631, (18446744073709551629, (18446744073709551629, (1199038364791120855053, ()))))), ()))))), (((0, (0, (0, (0, (0, ()))))), ((0, (1, (1, (1, (1, ()))))), ((6, (4, (2, (6, (6, ()))))), ((12, (13, (9, (13, (13, ()))))), ((18446744073709551628, (18446744073709551629, (18446744073709551625, (13, (18446744073709551629, ()))))), ()))))), (((0, (0, (0, (0, (0, ()))))), ((1, (2, (4, (18446744073709551616, (1180591620717411303424, ()))))), ((6, (12, (24, (110680464442257309696, (7083549724304467820544, ()))))), ((13, (26, (52, (239807672958224171008, (15347691069326346944512, ()))))), ((18446744073709551629, (36893488147419103258, (73786976294838206516, (340282366920938463703182280389992382464, (21778071482940061677003665944959512477696, ()))))), ()))))), (((0, (0, (0, (0, (0, ()))))), ((1, (0, (0, (0, (0, ()))))), ((6, (3, (1, (0, (0, ()))))), ((13, (6, (3, (0, (0, ()))))), ((18446744073709551629, (9223372036854775814, (4611686018427387907, (1, (0, ()))))), ()))))), ()))))), ((False, (False, (False, (False, (False, ()))))), ((True, (False, (False, (False, (False, ()))))), ((False, (True, (True, (False, (False, ()))))), ((True, (False, (True, (False, (False, ()))))), ((True, (False, (True, (True, (False, ()))))), ())))))), ((0, (1, (1, (1, (1, ()))))), ((2, (0, (1, (1, (1, ()))))), ((2, (2, (0, (1, (1, ()))))), ((2, (2, (2, (0, (1, ()))))), ((2, (2, (2, (2, (0, ()))))), ())))))), (0, (0, (2, (3, (64, ())))))), (0, (1, (3, (18446744073709551615, (1180591620717411303423, ()))))))), ((((((0, (1, ((-1), (6, ((-9), (16, (18446744073709551630, ((-4294967299), ())))))))), ((1, (2, (0, (7, ((-8), (17, (18446744073709551631, ((-4294967298), ())))))))), (((-1), (0, ((-2), (5, ((-10), (15, (18446744073709551629, ((-4294967300), ())))))))), ((6, (7, (5, (12, ((-3), (22, (18446744073709551636, ((-4294967293), ())))))))), (((-9), ((-8), ((-10), ((-3), ((-18), (7, (18446744073709551621, ((-4294967308), ())))))))), ((16, (17, (15, (22, (7, (32, (18446744073709551646, ((-4294967283), ())))))))), ((18446744073709551630, (18446744073709551631, (18446744073709551629, (18446744073709551636, (18446744073709551621, (18446744073709551646, (36893488147419103260, (18446744069414584331, ())))))))), (((-4294967299), ((-4294967298), ((-4294967300), ((-4294967293), ((-4294967308), ((-4294967283), (18446744069414584331, ((-8589934598), ())))))))), ())))))))), (((0, ((-1), (1, ((-6), (9, ((-16), ((-18446744073709551630), (4294967299, ())))))))), ((1, (0, (2, ((-5), (10, ((-15), ((-18446744073709551629), (4294967300, ())))))))), (((-1), ((-2), (0, ((-7), (8, ((-17), ((-18446744073709551631), (4294967298, ())))))))), ((6, (5, (7, (0, (15, ((-10), ((-18446744073709551624), (4294967305, ())))))))), (((-9), ((-10), ((-8), ((-15), (0, ((-25), ((-18446744073709551639), (4294967290, ())))))))), ((16, (15, (17, (10, (25, (0, ((-18446744073709551614), (4294967315, ())))))))), ((18446744073709551630, (18446744073709551629, (18446744073709551631, (18446744073709551624, (18446744073709551639, (18446744073709551614, (0, (18446744078004518929, ())))))))), (((-4294967299), ((-4294967300), ((-4294967298), ((-4294967305), ((-4294967290), ((-4294967315), ((-18446744078004518929), (0, ())))))))), ())))))))), (((0, (0, (0, (0, (0, (0, (0, (0, ())))))))), ((0, (1, ((-1), (6, ((-9), (16, (18446744073709551630, ((-4294967299), ())))))))), ((0, ((-1), (1, ((-6), (9, ((-16), ((-18446744073709551630), (4294967299, ())))))))), ((0, (6, ((-6), (36, ((-54), (96, (110680464442257309780, ((-25769803794), ())))))))), ((0, ((-9), (9, ((-54), (81, ((-144), ((-166020696663385964670), (38654705691, ())))))))), ((0, (16, ((-16), (96, ((-144), (256, (295147905179352826080, ((-68719476784), ())))))))), ((0, (18446744073709551630, ((-18446744073709551630), (110680464442257309780, ((-166020696663385964670), (295147905179352826080, (340282366920938463979883441495635656900, ((-79228162569604569874802147370), ())))))))), ((0, ((-4294967299), (4294967299, ((-25769803794), (38654705691, ((-68719476784), ((-79228162569604569874802147370), (18446744099479355401, ())))))))), ())))))))), (((0, (0, (0, (0, (0, (0, (0, (0, ())))))))), ((0, (1, ((-1), (0, ((-1), (0, (0, ((-1), ())))))))), ((0, ((-1), (1, ((-1), (0, ((-1), ((-1), (0, ())))))))), ((0, (6, ((-6), (1, ((-1), (0, (0, ((-1), ())))))))), ((0, ((-9), (9, ((-2), (1, ((-1), ((-1), (0, ())))))))), ((0, (16, ((-16), (2, ((-2), (1, (0, ((-1), ())))))))), ((0, (18446744073709551630, ((-18446744073709551630), (3074457345618258605, ((-2049638230412172404), (1152921504606846976, (1, ((-4294967294), ())))))))), ((0, ((-4294967299), (4294967299, ((-715827884), (477218588, ((-268435457), ((-1), (1, ())))))))), ())))))))), (((0, (0, (0, (0, (0, (0, (0, (0, ())))))))), ((1, (0, (0, (1, ((-8), (1, (1, ((-4294967298), ())))))))), (((-1), (0, (0, (5, ((-1), (15, (18446744073709551629, ((-1), ())))))))), ((6, (0, (0, (0, ((-3), (6, (6, ((-4294967293), ())))))))), (((-9), (0, (0, (3, (0, (7, (18446744073709551621, ((-9), ())))))))), ((16, (0, (0, (4, ((-2), (0, (16, ((-4294967283), ())))))))), ((18446744073709551630, (0, (0, (0, ((-6), (14, (0, ((-4294967276), ())))))))), (((-4294967299), (0, (0, (5, ((-7), (13, (18446744069414584331, (0, ())))))))), ())))))))), (((0, (1, (1, (6, (9, (16, (18446744073709551630, (4294967299, ())))))))), ((1, (1, (1, (1, (1, (1, (1, (1, ())))))))), ((1, (1, (1, (1, (1, (1, (1, (1, ())))))))), ((6, (1, (1, (6, (3, (2, (6, (1, ())))))))), ((9, (1, (1, (3, (9, (1, (3, (1, ())))))))), ((16, (1, (1, (2, (1, (16, (2, (1, ())))))))), ((18446744073709551630, (1, (1, (6, (3, (2, (18446744073709551630, (1, ())))))))), ((4294967299, (1, (1, (1, (1, (1, (1, (4294967299, ())))))))), ())))))))), ())))))), (((True, (False, (False, (False, (False, (False, (False, (False, ())))))))), ((False, (True, (False, (False, (False, (False, (False, (False, ())))))))), ((False, (False, (True, (False, (False, (False, (False, (False, ())))))))), ((False, (False, (False, (True, (False, (False, (False, (False, ())))))))), ((False, (False, (False, (False, (True, (False, (False, (False, ())))))))), ((False, (False, (False, (False, (False, (True, (False, (False, ())))))))), ((False, (False, (False, (False, (False, (False, (True, (False, ())))))))), ((False, (False, (False, (False, (False, (False, (False, (True, ())))))))), ())))))))), (((True, (True, (False, (True, (False, (True, (True, (False, ())))))))), ((False, (True, (False, (True, (False, (True, (True, (False, ())))))))), ((True, (True, (True, (True, (False, (True, (True, (False, ())))))))), ((False, (False, (False, (True, (False, (True, (True, (False, ())))))))), ((True, (True, (True, (True, (True, (True, (True, (False, ())))))))), ((False, (False, (False, (False, (False, (True, (True, (False, ())))))))), ((False, (False, (False, (False, (False, (False, (True, (False, ())))))))), ((True, (True, (True, (True, (True, (True, (True, (True, ())))))))), ())))))))), (((False, (True, (False, (True, (False, (True, (True, (False, ())))))))), ((False, (False, (False, (True, (False, (True, (True, (False, ())))))))), ((True, (True, (False, (True, (False, (True, (True, (False, ())))))))), ((False, (False, (False, (False, (False, (True, (True, (False, ())))))))), ((True, (True, (True, (True, (False, (True, (True, (False, ())))))))), ((False, (False, (False, (False, (False, (False, (True, (False, ())))))))), ((False, (False, (False, (False, (False, (False, (False, (False, ())))))))), ((True, (True, (True, (True, (True, (True, (True, (False, ())))))))), ())))))))), ())))), ((0, (1, (2, (1, (2, (1, (1, (2, ())))))))), ((2, (0, (2, (1, (2, (1, (1, (2, ())))))))), ((1, (1, (0, (1, (2, (1, (1, (2, ())))))))), ((2, (2, (2, (0, (2, (1, (1, (2, ())))))))), ((1, (1, (1, (1, (0, (1, (1, (2, ())))))))), ((2, (2, (2, (2, (2, (0, (1, (2, ())))))))), ((2, (2, (2, (2, (2, (2, (0, (2, ())))))))), ((1, (1, (1, (1, (1, (1, (1, (0, ())))))))), ()))))))))), ((0, ((-1), (1, ((-6), (9, ((-16), ((-18446744073709551630), (4294967299, ())))))))), ((0, (1, (0, (2, (0, (4, (4294967296, (0, ())))))))), ())))), ((((((True, (False, (False, (False, ())))), ((False, (True, (False, (False, ())))), ((False, (False, (True, (False, ())))), ((False, (False, (False, (True, ())))), ())))), ((b'', (native.joined(bytes((97,)), b''), (native.joined(bytes((97,)), native.joined(bytes((98,)), b'')), (native.joined(bytes((195,)), native.joined(bytes((169,)), b'')), ())))), ((native.joined(bytes((97,)), b''), (native.joined(bytes((97,)), native.joined(bytes((97,)), b'')), (native.joined(bytes((97,)), native.joined(bytes((97,)), native.joined(bytes((98,)), b''))), (native.joined(bytes((97,)), native.joined(bytes((195,)), native.joined(bytes((169,)), b''))), ())))), ((native.joined(bytes((97,)), native.joined(bytes((98,)), b'')), (native.joined(bytes((97,)), native.joined(bytes((98,)), native.joined(bytes((97,)), b''))), (native.joined(bytes((97,)), native.joined(bytes((98,)), native.joined(bytes((97,)), native.joined(bytes((98,)), b'')))), (native.joined(bytes((97,)), native.joined(bytes((98,)), native.joined(bytes((195,)), native.joined(bytes((169,)), b'')))), ())))), ((native.joined(bytes((195,)), native.joined(bytes((169,)), b'')), (native.joined(bytes((195,)), native.joined(bytes((169,)), native.joined(bytes((97,)), b''))), (native.joined(bytes((195,)), native.joined(bytes((169,)), native.joined(bytes((97,)), native.joined(bytes((98,)), b'')))), (native.joined(bytes((195,)), native.joined(bytes((169,)), native.joined(bytes((195,)), native.joined(bytes((169,)), b'')))), ())))), ()))))), ((), ((97, ()), ((97, (98, ())), ((195, (169, ())), ()))))), (native.joined(bytes((48,)), b''), (native.joined(bytes((49,)), native.joined(bytes((48,)), b'')), (native.joined(bytes((45,)), native.joined(bytes((51,)), native.joined(bytes((53,)), b''))), ())))), ((True, (False, ())), ((False, (False, ())), ())))), (((1, (2, (3, (8, (13, ()))))), ((2, (3, (4, (9, (14, ()))))), ((3, (4, (5, (10, (15, ()))))), ()))), ((), (((True, (False, (True, (True, ())))),), (((False, (True, (False, (False, (True, ()))))),), ())))))
