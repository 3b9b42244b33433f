CREATE TABLE `file_versions` (
	`session_id` text NOT NULL,
	`path` text NOT NULL,
	`run_number` integer NOT NULL,
	`seq` integer NOT NULL,
	`kind` text NOT NULL,
	`fingerprint` text,
	`content` text,
	PRIMARY KEY(`session_id`, `path`, `run_number`, `seq`),
	FOREIGN KEY (`session_id`) REFERENCES `sessions`(`id`) ON UPDATE no action ON DELETE cascade
);
