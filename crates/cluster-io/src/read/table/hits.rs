//! The columns of a sequence search's hits, and what BLAST, DIAMOND and MMseqs2 call them.

/// The spellings of each column, of which the first is its usual name. BLAST's and DIAMOND's
/// comments use the long ones.
const SPELLINGS: [&str; 16] = [
    "qseqid|query|qaccver|qacc|query id|query acc.|query acc.ver",
    "sseqid|target|saccver|sacc|subject id|subject acc.|subject acc.ver",
    "pident|fident|% identity|percentage of identical matches",
    "length|alnlen|alignment length",
    "mismatch|mismatches|number of mismatches",
    "gapopen|gap opens|gap openings|number of gap openings",
    "qstart|q. start|start of alignment in query",
    "qend|q. end|end of alignment in query",
    "sstart|tstart|s. start|start of alignment in subject",
    "send|tend|s. end|end of alignment in subject",
    "evalue|e-value|expected value",
    "bitscore|bits|bit score",
    "qlen|query length|query sequence length",
    "slen|tlen|subject length|subject sequence length",
    "qcovs|% query coverage per subject",
    "qcovhsp|% query coverage per hsp|query coverage per hsp",
];

/// The columns of a table of hits.
#[derive(Debug, Clone)]
pub(crate) struct Hits<'a> {
    /// The query and the subject.
    pub ends: [usize; 2],
    pub identity: usize,
    /// The identity of equal sequences: 1 if identities are fractions, and 100 if they are per cent.
    pub top: u32,
    /// The queries that only a comment names, since they have no hit.
    pub lone_queries: Vec<&'a str>,
    /// For each column, its place in [`SPELLINGS`].
    pub(super) kinds: Vec<Option<usize>>,
}

pub(super) fn kind_of(name: &str) -> Option<usize> {
    SPELLINGS
        .iter()
        .position(|all| all.split('|').any(|known| known.eq_ignore_ascii_case(name.trim())))
}

impl Hits<'_> {
    /// The column that any of the tools calls `name`.
    pub fn column(&self, name: &str) -> Option<usize> {
        let kind = kind_of(name)?;
        self.kinds.iter().position(|&each| each == Some(kind))
    }

    /// The name of the identities, and their unit.
    pub fn identity_terms(&self) -> [&'static str; 2] {
        if self.top == 1 { ["fident", "fractions"] } else { ["pident", "in per cent"] }
    }

    /// The options that read these hits.
    pub fn advice(&self) -> String {
        format!("give `--similarity {} --missing-is-far`", self.top)
    }

    pub(super) fn usual_name(&self, column: usize) -> Option<&'static str> {
        match column == self.identity {
            true => Some(self.identity_terms()[0]),
            false => SPELLINGS[(*self.kinds.get(column)?)?].split('|').next(),
        }
    }
}
