package cells

const odsContent = "content.xml"

func openODS(*archive) (source, error)    { return nil, refusal(saveAsXLSX) }
func openCompound([]byte) (source, error) { return nil, refusal(saveAsXLSX) }
