-- Deletions start no merge of the index, which could read all of it in one commit. The purge process merges it.
INSERT INTO `search_index` (`search_index`, `rank`) VALUES ('deletemerge', 0);
