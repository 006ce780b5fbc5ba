//! Builds a mail with each piece as an attachment.

use lettre::message::{Attachment, Message, MultiPart, SinglePart, header::ContentType};
use std::time::SystemTime;

fn main() -> gains::Result<()> {
    gains::for_each_piece(|piece| {
        let kind = ContentType::parse("application/pdf")?;
        let parts = (MultiPart::mixed().boundary("part-boundary"))
            .singlepart(SinglePart::plain(String::from("The report is attached.")))
            .singlepart(Attachment::new("report.pdf".into()).body(piece.to_vec(), kind));
        let mail = (Message::builder().date(SystemTime::UNIX_EPOCH).subject("Report"))
            .from("reports@example.com".parse()?)
            .to("archive@example.com".parse()?);
        Ok(mail.multipart(parts)?.formatted())
    })
}
