import { Secret } from "../../ui/Secret";
import { download, type MadeLink } from "./links";

const MOST_ON_SCREEN = 10;

export function MadeLinks({ links }: { links: MadeLink[] }) {
  return (
    <>
      {links.length <= MOST_ON_SCREEN &&
        links.map(({ person, link }) => (
          <Secret key={person.id} label={`Link for ${person.email}`} value={link} />
        ))}
      {links.length > 1 && (
        <div className="notice row">
          <p className="lead">Whoever has a link can sign in as that person. Give each only their own.</p>
          <button onClick={() => download(links)}>Download as CSV</button>
        </div>
      )}
    </>
  );
}
