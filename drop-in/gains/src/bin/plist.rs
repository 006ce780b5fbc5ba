//! Writes an XML property list that holds each piece, and reads it back.

use plist::{Dictionary, Value};

fn main() -> gains::Result<()> {
    gains::for_each_piece(|piece| {
        let entries = [("Name", Value::from("Icon")), ("Content", Value::Data(piece.into()))];
        let (list, mut xml) = (Value::from(Dictionary::from_iter(entries)), Vec::new());
        list.to_writer_xml(&mut xml)?;
        assert!(Value::from_reader_xml(&xml[..])? == list);
        Ok(xml)
    })
}
