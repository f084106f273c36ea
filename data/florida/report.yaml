title: Florida Vital Statistics
jurisdiction: Florida
