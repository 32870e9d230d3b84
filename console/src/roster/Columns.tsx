import type { ImportReportFragment, RosterField } from "../gql/graphql";
import { SearchField, Select } from "../ui/fields";
import { FIELDS, isInDoubt } from "./remedies";
import type { Reading } from "./upload";

const DATE_ORDERS = { "": "As the file shows", DAY_FIRST: "3 April", MONTH_FIRST: "4 March" };

const ENCODINGS = {
  "": "Detect it",
  "utf-8": "UTF-8",
  "windows-1252": "Western European",
  "windows-1250": "Central European",
  "windows-1257": "Baltic",
  "windows-1251": "Cyrillic",
  "windows-1253": "Greek",
  "windows-1254": "Turkish",
  "windows-1255": "Hebrew",
  "windows-1256": "Arabic",
  shift_jis: "Japanese",
  "euc-kr": "Korean",
  gb18030: "Simplified Chinese",
  big5: "Traditional Chinese",
};

interface Props {
  report: ImportReportFragment;
  reading: Reading;
  onChange: (reading: Reading) => void;
}

/** How the server read the file, for a person to correct. */
export function Columns({ report, reading, onChange }: Props) {
  const chosen = reading.columns ?? [];
  return (
    <fieldset className="checks">
      <legend>What each column holds</legend>
      <div className="mapping">
        {report.columns.map((column, index) => {
          // By number, since headings can be empty or repeated.
          const heading = `column ${index + 1}`;
          const others = chosen.filter(
            (choice) => choice.heading !== heading && choice.heading !== column.heading,
          );
          const choice = chosen.find((choice) => choice.heading === heading)?.field;
          const isOpen = !choice && (isInDoubt(column.heading, report) || isInDoubt(heading, report));
          return (
            <Select<string>
              key={heading}
              label={column.heading || `Column ${index + 1}`}
              options={isOpen ? { "": "Choose…", ...FIELDS } : FIELDS}
              value={isOpen ? "" : (choice ?? column.field)}
              onChange={(field) =>
                onChange({ ...reading, columns: [...others, { heading, field: field as RosterField }] })
              }
            />
          );
        })}
        {report.columns.length === 0 && (
          <SearchField
            label="Heading of the emails"
            type="text"
            onSearch={(heading) =>
              onChange({ ...reading, columns: heading ? [{ heading, field: "EMAIL" }] : [] })
            }
          />
        )}
      </div>
      <details>
        <summary>Dates and encoding</summary>
        <div className="mapping">
          <Select
            label="03/04 means"
            options={DATE_ORDERS}
            value={reading.dateOrder ?? ""}
            onChange={(order) => onChange({ ...reading, dateOrder: order || undefined })}
          />
          <Select<string>
            label="Encoding"
            options={ENCODINGS}
            value={reading.encoding ?? ""}
            onChange={(encoding) => onChange({ ...reading, encoding: encoding || undefined })}
          />
        </div>
      </details>
    </fieldset>
  );
}
