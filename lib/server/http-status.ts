export { statusOf } from "@/lib/api/failure";
