"""E-mail: from mailboxes to messages, to what each says without what it quotes."""
