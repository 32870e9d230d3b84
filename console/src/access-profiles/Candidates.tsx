import { SearchField } from "../ui/fields";
import { Refusal } from "../ui/Refusal";

interface Props<T> {
  label: string;
  found: T[] | undefined;
  chosen: T[];
  error: unknown;
  name: (item: T) => string;
  onSearch: (text: string) => void;
  onAdd: (item: T) => void;
}

/** A search, and the first few results that are not chosen yet. */
export function Candidates<T extends { id: string }>({
  label,
  found,
  chosen,
  error,
  name,
  onSearch,
  onAdd,
}: Props<T>) {
  const left = found?.filter((item) => !chosen.some(({ id }) => id === item.id)).slice(0, 6);
  return (
    <div className="stack tight candidates">
      <SearchField label={label} placeholder="Search" onSearch={onSearch} />
      <Refusal error={error} />
      <div className="row">
        {left?.map((item) => (
          <button key={item.id} className="chip" aria-label={`Add ${name(item)}`} onClick={() => onAdd(item)}>
            + {name(item)}
          </button>
        ))}
        {left?.length === 0 && <small>Nothing more to add for this search.</small>}
      </div>
    </div>
  );
}
