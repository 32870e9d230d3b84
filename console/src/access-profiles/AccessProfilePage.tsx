import { useApolloClient } from "@apollo/client/react";
import { useEffect, useState } from "react";
import { Pending } from "../ui/Refusal";
import { Editor } from "./Editor";
import { loadAccessProfile, type Saved } from "./load";

export function AccessProfilePage({ id }: { id: string }) {
  const client = useApolloClient();
  const [saved, setSaved] = useState<Saved | null>();
  const [error, setError] = useState<unknown>();
  useEffect(() => {
    loadAccessProfile(client, id).then(setSaved, setError);
  }, [client, id]);

  if (saved === undefined) return <Pending error={error} />;
  if (saved === null) return <p className="card empty">There is nothing at this address.</p>;
  return <Editor saved={saved} organizationId={saved.organization.id} />;
}
