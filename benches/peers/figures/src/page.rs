//! A backend's page: a section for each table.

use crate::Setting;
use std::path::{Path, PathBuf};
use std::{fs, io};

pub struct Page {
    folder: PathBuf,
    backend: String,
    /// Each heading, with its text.
    sections: Vec<(String, String)>,
}

impl Page {
    /// The page of `backend` in `folder`, with the sections that it has. They are kept in `order`.
    pub fn open(folder: &Path, backend: &str, order: &[String]) -> io::Result<Self> {
        fs::create_dir_all(folder)?;
        let sections = order.iter().map(|name| (name.clone(), String::new())).collect();
        let mut page = Self { folder: folder.into(), backend: backend.into(), sections };
        let text = match fs::read_to_string(page.path("md")) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => String::new(),
            text => text?,
        };
        for section in text.split("\n## ").skip(1) {
            let (name, text) = section.split_once("\n\n").unwrap_or((section, ""));
            page.set(name, text.into());
        }
        Ok(page)
    }

    pub fn chart_path(&self) -> PathBuf {
        self.path("svg")
    }

    /// Replaces one section, and saves the page.
    pub fn put(&mut self, name: &str, tables: &str, setting: &Setting) -> io::Result<()> {
        let Setting { cpu, compiler, commit, peers } = setting;
        // Sections can be measured apart, so each says what on.
        self.set(name, format!("Commit {commit}; {cpu}; {compiler}.\n\n{tables}"));

        let backend = &self.backend;
        let mut page = format!(
            "# Figures for {backend}\n\n\
             `benches/peers` writes this page, and [Performance](../performance.md) gives its method.\n\
             Sizes are of the binary data, GB/s are of text, and ns are for one call. The ratio is any64's\n\
             speed over its fastest rival's, and the spread is that ratio's quartiles.\n\n\
             Peers in the latest run: {peers}.\n"
        );
        if self.chart_path().exists() {
            page += &format!("\n![Speed against size]({backend}.svg)\n");
        }
        for (name, text) in self.sections.iter().filter(|(_, text)| !text.is_empty()) {
            page += &format!("\n## {name}\n\n{text}");
        }
        fs::write(self.path("md"), page)
    }

    fn path(&self, extension: &str) -> PathBuf {
        self.folder.join(&self.backend).with_extension(extension)
    }

    fn set(&mut self, name: &str, text: String) {
        match self.sections.iter_mut().find(|(heading, _)| heading == name) {
            Some(section) => section.1 = text,
            None => self.sections.push((name.into(), text)),
        }
    }
}
