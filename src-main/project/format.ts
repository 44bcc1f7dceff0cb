/** The project file's layout. docs/project-file.md describes it; a released layout changes only by a new step here. */

/** "WHEN" in ASCII. */
export const APPLICATION_ID = 0x5748454e

/** Step n takes a file from format n to format n + 1. Large columns come last, so that listing never reads them. */
export const MIGRATIONS: readonly string[] = [
  `CREATE TABLE source_parts (
     source TEXT NOT NULL,
     file INTEGER NOT NULL,
     part INTEGER NOT NULL,
     name TEXT NOT NULL,
     bytes BLOB NOT NULL,
     PRIMARY KEY (source, file, part)
   ) STRICT;
   CREATE TABLE datasets (
     id INTEGER PRIMARY KEY AUTOINCREMENT,
     name TEXT NOT NULL,
     source TEXT NOT NULL,
     facts TEXT NOT NULL,
     reading TEXT NOT NULL
   ) STRICT;
   CREATE TABLE analyses (
     id INTEGER PRIMARY KEY AUTOINCREMENT,
     dataset INTEGER REFERENCES datasets ON DELETE CASCADE,
     name TEXT NOT NULL,
     status TEXT NOT NULL,
     revision INTEGER NOT NULL,
     reading_hash TEXT NOT NULL,
     recipe TEXT NOT NULL,
     result TEXT NOT NULL
   ) STRICT;
   CREATE TABLE attachments (
     analysis INTEGER NOT NULL REFERENCES analyses ON DELETE CASCADE,
     source TEXT NOT NULL
   ) STRICT;
   CREATE TABLE draws (
     analysis INTEGER NOT NULL REFERENCES analyses ON DELETE CASCADE,
     name TEXT NOT NULL,
     numbers BLOB NOT NULL,
     PRIMARY KEY (analysis, name)
   ) STRICT;`,
  `CREATE TABLE notes (
     dataset INTEGER UNIQUE REFERENCES datasets ON DELETE CASCADE,
     analysis INTEGER UNIQUE REFERENCES analyses ON DELETE CASCADE,
     text TEXT NOT NULL
   ) STRICT;
   CREATE TABLE results_only (
     analysis INTEGER PRIMARY KEY REFERENCES analyses ON DELETE CASCADE
   ) STRICT;`,
]

export const FORMAT = MIGRATIONS.length
