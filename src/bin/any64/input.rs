//! Opening FILE.

use crate::failure::{Failure, name_of};
use crate::stdio;
use std::{fs::File, path::Path};

pub struct Input {
    pub name: String,
    pub file: File,
}

impl Input {
    pub fn open(path: Option<&Path>) -> Result<Self, Failure> {
        let (name, file) = match path.filter(|path| path.as_os_str() != "-") {
            Some(path) => (name_of(path), File::open(path)),
            None => ("standard input".to_owned(), stdio::stdin()),
        };
        let file = file.map_err(|error| Failure::io(&name, &error))?;
        Ok(Self { name, file })
    }
}
