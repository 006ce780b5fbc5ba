use any64::alphabet;

alphabet! {
    struct IsSymbol = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/",
    aliases = "+-"
}

alphabet! {
    struct IsPad = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/",
    aliases = "=A"
}

alphabet! {
    struct IsLaterPad = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/",
    aliases = "-+", pad = '-'
}

alphabet! {
    struct IsLineBreak = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/",
    aliases = "\nA"
}

alphabet! {
    struct IsNotAscii = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/",
    aliases = "éA"
}

alphabet! {
    struct Repeated = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/",
    aliases = "-+-/"
}

alphabet! {
    struct OfNoSymbol = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/",
    aliases = "-+_-"
}

alphabet! {
    struct OddCount = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/",
    aliases = "-+_"
}

alphabet! {
    struct NotAString = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/",
    aliases = '-'
}

fn main() {}
