export const SYSTEMS: string;
export const PROJECTIONS: string;
export const DATUMS: string;
export const COMPOUNDS: string;
