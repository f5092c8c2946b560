"""What it takes to issue the assessment: its documents, checklist, fingerprint and sign-off."""
