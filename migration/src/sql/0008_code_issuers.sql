-- A password code lasts only while whoever issued it may still manage its user.
ALTER TABLE credentials ADD COLUMN code_issuer_id uuid;
CREATE INDEX credentials_of_issuer ON credentials (code_issuer_id) WHERE code_issuer_id IS NOT NULL;

UPDATE credentials SET code_issuer_id = (
  SELECT actor_id FROM audit_events WHERE subject_id = credentials.id AND action = 'createPasswordCode'
  ORDER BY at DESC, id DESC LIMIT 1)
WHERE code_hash IS NOT NULL;

UPDATE credentials SET code_hash = NULL, code_expires_at = NULL, code_issuer_id = NULL
WHERE code_hash IS NOT NULL AND NOT EXISTS (
  SELECT 1 FROM users issuer, users holder
  WHERE issuer.id = credentials.code_issuer_id AND holder.id = credentials.id AND issuer.state = 'ACTIVE'
    AND (issuer.role = 'SUPER_ADMIN' OR (issuer.role = 'ORGANIZATION_ADMIN'
      AND issuer.organization_id = holder.organization_id AND holder.role <> 'SUPER_ADMIN')));
