/** An address in the binary's memory, branded with the AssemblyScript class that lives there. */
export type Pointer<Class extends string> = number & { readonly pointsTo: Class };
