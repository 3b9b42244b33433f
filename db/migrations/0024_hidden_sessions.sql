ALTER TABLE `sessions` ADD `hidden_until` integer;--> statement-breakpoint
CREATE INDEX `sessions_hidden` ON `sessions` (`hidden_until`) WHERE hidden_until is not null;