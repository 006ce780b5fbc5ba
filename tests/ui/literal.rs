use any64::decode_literal;

const BAD_BYTE: &[u8] = &decode_literal!("Y2*0");
const LINE_BREAK: &[u8] = &decode_literal!("Y2F0ZG9nY2F0\n");
const NO_PADDING: &[u8] = &decode_literal!("aGk");

fn main() {}
